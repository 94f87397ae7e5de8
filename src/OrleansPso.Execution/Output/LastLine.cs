using System.Buffers;

namespace OrleansPso.Execution.Output;

/// <summary>Remembers the last non-empty line of a text.</summary>
internal sealed class LastLine(bool allowsSeries) : LineSink(allowsSeries)
{
    private readonly ArrayBufferWriter<char> _last = new();
    private bool _isCut;

    /// <summary>Skips the lines that a later one in the same piece would replace anyway.</summary>
    public override void Append(ReadOnlySpan<char> text) => base.Append(text[Math.Max(0, text.TrimEnd().LastIndexOf('\n'))..]);

    /// <summary>Empty if there was none.</summary>
    public string Finish()
    {
        EndLine();
        return _isCut ? throw TooLong("The last line of stdout") : _last.WrittenSpan.ToString();
    }

    protected override void OnLine(ReadOnlySpan<char> line, bool isCut)
    {
        _last.ResetWrittenCount();
        _last.Write(line);
        _isCut = isCut;
    }
}
