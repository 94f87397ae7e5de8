using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace OrleansPso.Problems;

/// <summary>Turns bytes into text, whichever editor or program wrote them.</summary>
internal static class TextDecoder
{
    private const int SampleBytes = 512;

    private static readonly Encoding Utf8Text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    // The mark of UTF-32 begins with that of UTF-16, so it is tried first.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static string Decode(ReadOnlySpan<byte> bytes) => Detect(bytes, isWhole: true, out var bomLength).GetString(bytes[bomLength..]);

    /// <summary>The encoding of a text from its first bytes, which may end in the middle of a character.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> head, out int bomLength) => Detect(head, isWhole: false, out bomLength);

    private static Encoding Detect(ReadOnlySpan<byte> bytes, bool isWhole, out int bomLength)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                bomLength = encoding.Preamble.Length;
                return encoding;
            }
        }

        bomLength = 0;
        return UnmarkedUtf16(bytes[..Math.Min(bytes.Length, SampleBytes)])
            ?? (Utf8.IsValid(isWhole ? bytes : WithoutCutCharacter(bytes)) ? Utf8Text : CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
    }

    // In UTF-16, Latin text has a zero in every other byte.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        int even = 0, odd = 0, pairs = sample.Length / 2;
        for (var i = 0; i < pairs; i++)
        {
            even += sample[2 * i] == 0 ? 1 : 0;
            odd += sample[(2 * i) + 1] == 0 ? 1 : 0;
        }

        return odd * 2 > pairs && even * 8 < pairs ? Encoding.Unicode
            : even * 2 > pairs && odd * 8 < pairs ? Encoding.BigEndianUnicode
            : null;
    }

    private static ReadOnlySpan<byte> WithoutCutCharacter(ReadOnlySpan<byte> head) =>
        Rune.DecodeLastFromUtf8(head, out _, out var length) == OperationStatus.NeedMoreData ? head[..^length] : head;
}
