using System.Buffers;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Execution.Output;

/// <summary>Decodes a stream as it arrives, and turns CRLF and a lone CR into LF.</summary>
internal static class StreamDecoder
{
    private const int BufferLength = 32 * 1024;

    public static void Read(Stream stream, Action<ReadOnlySpan<char>> deliver)
    {
        var bytes = ArrayPool<byte>.Shared.Rent(BufferLength);
        var chars = ArrayPool<char>.Shared.Rent(2 * BufferLength);
        try
        {
            var count = ReadHead(stream, bytes.AsSpan(0, BufferLength));
            var decoder = TextDecoder.Detect(bytes.AsSpan(0, count), out var start).GetDecoder();
            for (var afterReturn = false; count > 0; (start, count) = (0, stream.Read(bytes, 0, BufferLength)))
            {
                var text = chars.AsSpan(0, decoder.GetChars(bytes.AsSpan(start..count), chars, flush: false));
                deliver(WithLineFeeds(text, ref afterReturn));
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes);
            ArrayPool<char>.Shared.Return(chars);
        }
    }

    /// <summary>Enough to tell the encoding, but never more than a line: a worker's first answer may be two bytes.</summary>
    private static int ReadHead(Stream stream, Span<byte> buffer)
    {
        var count = 0;
        for (int read; count < sizeof(uint) && !buffer[..count].Contains((byte)'\n') && (read = stream.Read(buffer[count..])) > 0;)
        {
            count += read;
        }

        return count;
    }

    private static Span<char> WithLineFeeds(Span<char> text, ref bool afterReturn)
    {
        if (!afterReturn && !text.Contains('\r'))
        {
            return text;
        }

        var length = 0;
        foreach (var character in text)
        {
            if (!(afterReturn && character == '\n'))
            {
                text[length++] = character == '\r' ? '\n' : character;
            }

            afterReturn = character == '\r';
        }

        return text[..length];
    }
}
