using OrleansPso.Problems.Execution.Output;

namespace OrleansPso.Problems.Execution.Workers;

/// <summary>Picks a worker's answers out of whatever else it prints. Thread-safe.</summary>
/// <param name="marker">What each answer begins with; null to go by a line's looks.</param>
/// <param name="allowsSeries">Whether an answer may be as long as a series needs.</param>
internal sealed class AnswerInbox(string? marker, bool allowsSeries) : LineSink(allowsSeries)
{
    /// <summary>One is expected at a time, and a second shows that the worker is out of step. More say nothing new.</summary>
    private const int Capacity = 2;

    private readonly Queue<string?> _answers = new();

    public bool IsEmpty => !Await(TimeSpan.Zero);

    /// <summary>Answers that arrive together become visible together, so that one too many is noticed in time.</summary>
    public override void Append(ReadOnlySpan<char> text)
    {
        lock (_answers)
        {
            base.Append(text);
        }
    }

    public bool Await(TimeSpan time)
    {
        lock (_answers)
        {
            return _answers.Count > 0 || (time > TimeSpan.Zero && Monitor.Wait(_answers, time));
        }
    }

    public string Take()
    {
        lock (_answers)
        {
            return _answers.Dequeue() ?? throw TooLong("The worker's answer");
        }
    }

    protected override void OnLine(ReadOnlySpan<char> line, bool isCut)
    {
        if (marker is null ? !Answer.Resembles(line) : !line.StartsWith(marker, StringComparison.Ordinal))
        {
            return;
        }

        lock (_answers)
        {
            if (_answers.Count < Capacity)
            {
                _answers.Enqueue(isCut ? null : line[(marker?.Length ?? 0)..].ToString());
                Monitor.Pulse(_answers);
            }
        }
    }
}
