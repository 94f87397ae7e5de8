using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Workers;

/// <summary>Picks a worker's answers out of whatever else it prints.</summary>
/// <param name="marker">What each answer begins with; null to go by a line's looks.</param>
/// <param name="allowsSeries">Whether an answer may be as long as a series needs.</param>
internal sealed class AnswerInbox(string? marker, bool allowsSeries) : LineSink(allowsSeries)
{
    /// <summary>One is expected at a time, and a second shows that the worker is out of step. More say nothing new.</summary>
    private const int Capacity = 2;

    private readonly Queue<string?> _answers = new();

    public bool IsEmpty => _answers.Count == 0;

    public string Take() => _answers.Dequeue() ?? throw TooLong("The worker's answer");

    protected override void OnLine(ReadOnlySpan<char> line, bool isCut)
    {
        if (_answers.Count < Capacity && (marker is null ? Answer.Resembles(line) : line.StartsWith(marker, StringComparison.Ordinal)))
        {
            _answers.Enqueue(isCut ? null : line[(marker?.Length ?? 0)..].ToString());
        }
    }
}
