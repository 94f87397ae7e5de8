using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace OrleansPso.Problems.Text;

/// <summary>Turns bytes into text, whichever editor or program wrote them.</summary>
internal static class TextDecoder
{
    private const int SampleBytes = 512;

    private static readonly Encoding Utf8Text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    // The mark of UTF-32 begins with that of UTF-16, so it is tried first.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = Detect(bytes, isWhole: true, out var bomLength);
        var body = bytes[bomLength..];
        return (encoding.IsSingleByte ? MostlyUtf8(body) : null) ?? encoding.GetString(body);
    }

    /// <summary>Nothing marks an old code page, and text in any other than the one guessed is garbled. Null if there was no need to guess.</summary>
    public static string? DescribeGuess(string fileName, ReadOnlySpan<byte> bytes)
    {
        if (!Detect(bytes, isWhole: true, out _).IsSingleByte)
        {
            return null;
        }

        var (index, line) = Decode(bytes).ReplaceLineEndings("\n").Split('\n').Index().First(each => !Ascii.IsValid(each.Item));
        return $"{fileName} is not UTF-8, so it was read as Windows-1252, and its line {index + 1} as {Wording.Quote(line.Trim())}. If that is garbled, save the file as UTF-8.";
    }

    /// <summary>The same text as UTF-8, without a copy if it is that already.</summary>
    public static byte[] ToUtf8(byte[] bytes) =>
        Detect(bytes, isWhole: true, out _) is UTF8Encoding ? bytes : Utf8Text.GetBytes(Decode(bytes));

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
            ?? (Utf8.IsValid(isWhole ? bytes : WithoutCutCharacter(bytes)) ? Utf8Text : Windows1252);
    }

    // One letter typed in an old editor must not garble every other accent of a UTF-8 file.
    private static string? MostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var (text, accents, strays) = (new StringBuilder(), 0, 0);
        Span<char> letter = stackalloc char[2];
        while (!bytes.IsEmpty)
        {
            var isValid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            text.Append(letter[..(isValid ? rune.EncodeToUtf16(letter) : Windows1252.GetChars(bytes[..1], letter))]);
            accents += isValid && length > 1 ? 1 : 0;
            strays += isValid ? 0 : 1;
            bytes = bytes[(isValid ? length : 1)..];
        }

        return accents >= strays ? text.ToString() : null;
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
