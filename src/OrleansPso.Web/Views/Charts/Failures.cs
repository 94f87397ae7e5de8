using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views.Charts;

/// <summary>The latest evaluations that failed, with what they printed.</summary>
internal sealed class Failures(VariableTable variables)
{
    private const int MostShown = 20;
    private const int MostColumns = 12;

    private readonly Queue<JournalEntry> _latest = new();
    private long _total;

    public void Add(JournalEntry entry)
    {
        if (entry.Evaluation.Status == EvaluationStatus.Ok)
        {
            return;
        }

        _total++;
        _latest.Enqueue(entry);
        if (_latest.Count > MostShown)
        {
            _latest.Dequeue();
        }
    }

    public View Show() => new(_total, [.. _latest.Reverse().Select(Describe)]);

    private Failure Describe(JournalEntry entry)
    {
        var values = entry.Point.Take(MostColumns).Select((value, column) => $"{variables.Columns[column]} = {variables.Format(column, value)}");
        var point = string.Join(", ", entry.Point.Length > MostColumns ? values.Append("…") : values);
        var result = entry.Evaluation;
        return new(entry.Number, entry.Iteration, entry.Particle, result.Status, entry.Silo, entry.Seconds, point, result.Error ?? "", result.KeptDirectory);
    }

    public sealed record View(long Total, Failure[] Latest);

    public sealed record Failure(
        long Evaluation, long Iteration, int Particle, EvaluationStatus Status, string Silo, double Seconds, string Variables, string Error, string? KeptDirectory);
}
