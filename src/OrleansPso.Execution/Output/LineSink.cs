using System.Buffers;

namespace OrleansPso.Execution.Output;

/// <summary>Splits text into its non-empty lines.</summary>
/// <param name="allowsSeries">Whether a line may be as long as a series needs.</param>
internal abstract class LineSink(bool allowsSeries) : ITextSink
{
    public const int MaxLineLength = 1_000_000;
    private const int MaxSeriesLength = 32_000_000;

    private readonly int _longest = allowsSeries ? MaxSeriesLength : MaxLineLength;
    private readonly ArrayBufferWriter<char> _line = new();

    public virtual void Append(ReadOnlySpan<char> text)
    {
        for (int end; (end = text.IndexOf('\n')) >= 0; text = text[(end + 1)..])
        {
            Collect(text[..end]);
            EndLine();
        }

        Collect(text);
    }

    /// <summary>Also to be called at the end of the text, whose last line may lack its line end.</summary>
    public void EndLine()
    {
        // A byte-order mark turns up mid-stream when a script prints a file.
        var line = _line.WrittenSpan.Trim().TrimStart('\uFEFF');
        if (!line.IsEmpty)
        {
            OnLine(line, isCut: _line.WrittenCount > _longest);
        }

        _line.ResetWrittenCount();
    }

    protected EvaluationFailedException TooLong(string what) => new($"{what} is longer than the limit of {_longest} characters.");

    protected abstract void OnLine(ReadOnlySpan<char> line, bool isCut);

    private void Collect(ReadOnlySpan<char> text) => _line.Write(text[..Math.Min(text.Length, _longest + 1 - _line.WrittenCount)]);
}
