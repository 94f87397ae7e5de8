using OrleansPso.Core.Trials;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views.Charts;

/// <summary>The latest evaluations that failed, with what they printed.</summary>
internal sealed class Failures(VariableTable variables)
{
    private const int MostShown = 20;
    private const int MostColumns = 12;

    private readonly List<(JournalEntry Entry, long Number)> _latest = [];
    private long _total;

    public void Add(JournalEntry entry, long number)
    {
        if (entry.Evaluation.Status == TrialState.Ok)
        {
            return;
        }

        _total++;
        _latest.Add((entry, number));
        if (_latest.Count > MostShown)
        {
            _latest.RemoveAt(0);
        }
    }

    /// <summary>The one at a position in the journal has been replaced.</summary>
    public void Remove(long position)
    {
        _total--;
        _latest.RemoveAll(failure => failure.Entry.Sequence == position);
    }

    public View Show() => new(_total, [.. _latest.Select(failure => Describe(failure.Entry, failure.Number)).Reverse()]);

    private Failure Describe(JournalEntry entry, long number)
    {
        var values = entry.Point.Take(MostColumns).Select((value, column) => $"{variables.Columns[column]} = {variables.Format(column, value)}");
        var point = string.Join(", ", entry.Point.Length > MostColumns ? values.Append("…") : values);
        var result = entry.Evaluation;
        return new(number, entry.Trial, entry.Iteration, entry.Particle, result.Status, entry.Silo, entry.Seconds, point, result.Error ?? "", result.KeptDirectory);
    }

    public sealed record View(long Total, Failure[] Latest);

    public sealed record Failure(
        long Evaluation, long Trial, long Iteration, int Particle, TrialState Status, string Silo, double Seconds, string Variables, string Error, string? KeptDirectory);
}
