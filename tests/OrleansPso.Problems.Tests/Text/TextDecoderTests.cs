using System.Text;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Tests;

public class TextDecoderTests
{
    private const string Sample = "größe = 5 €\r\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("windows-1252", false)]
    public void Text_is_the_same_in_every_encoding(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        Assert.Equal(Sample, TextDecoder.Decode([.. withMark ? encoding.Preamble : [], .. encoding.GetBytes(Sample)]));
    }

    [Fact]
    public void A_head_that_ends_within_a_character_is_still_utf8() =>
        Assert.Equal("utf-8", TextDecoder.Detect("5 €"u8[..^1], out _).WebName);

    [Fact]
    public void A_stray_byte_does_not_garble_the_other_accents() => Assert.Equal("größe café", TextDecoder.Decode([.. "größe caf"u8, 0xE9]));

    [Fact]
    public void A_whole_text_that_ends_in_an_accent_is_windows_1252() => Assert.Equal("café", TextDecoder.Decode([.. "caf"u8, 0xE9]));
}
