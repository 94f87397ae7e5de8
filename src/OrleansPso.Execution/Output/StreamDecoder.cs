using System.Buffers;
using System.Text;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Output;

/// <summary>Decodes a stream as it arrives, and turns CRLF and a lone CR into LF.</summary>
internal sealed class StreamDecoder(params ITextSink[] sinks)
{
    private const int BufferLength = 32 * 1024;

    // What has come while that was too little to tell the encoding.
    private byte[] _head = [];
    private Decoder? _decoder;
    private bool _afterReturn;

    public bool IsFinished { get; private set; }

    public void Read(Stream stream, CancellationToken cancellation)
    {
        var bytes = ArrayPool<byte>.Shared.Rent(BufferLength);
        while (stream.Read(bytes, 0, BufferLength) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            Append(bytes.AsSpan(0, count));
        }

        ArrayPool<byte>.Shared.Return(bytes);
        Finish();
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_decoder is not null)
        {
            Decode(bytes);
            return;
        }

        // It never waits for more than a line: a worker's first answer may be two bytes.
        _head = [.. _head, .. bytes];
        if (_head.Length >= sizeof(uint) || _head.Contains((byte)'\n'))
        {
            DecodeHead();
        }
    }

    public void Finish()
    {
        IsFinished = true;
        if (_head.Length > 0)
        {
            DecodeHead();
        }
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

    private void DecodeHead()
    {
        _decoder = TextDecoder.Detect(_head, out var start).GetDecoder();
        Decode(_head.AsSpan(start));
        _head = [];
    }

    private void Decode(ReadOnlySpan<byte> bytes)
    {
        // With room for the bytes of a character that the last piece began.
        var chars = ArrayPool<char>.Shared.Rent(bytes.Length + sizeof(uint));
        var text = WithLineFeeds(chars.AsSpan(0, _decoder!.GetChars(bytes, chars, flush: false)), ref _afterReturn);
        foreach (var sink in sinks)
        {
            sink.Append(text);
        }

        ArrayPool<char>.Shared.Return(chars);
    }
}
