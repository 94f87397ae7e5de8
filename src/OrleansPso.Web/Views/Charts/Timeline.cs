using OrleansPso.Core.Trials;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views.Charts;

/// <summary>How busy each silo was: in bins that widen as the run goes on, and one by one for the latest evaluations.</summary>
internal sealed class Timeline(DateTimeOffset start)
{
    private const int Bins = 160;
    private const int MostSilos = 64;
    private const int LatestPerSlot = 12;
    private const int MostLatest = 600;
    private const string OtherSilos = "other silos";

    private readonly OrderedDictionary<string, double[]> _busySeconds = [];
    private readonly Queue<Span> _latest = new();
    private double _binSeconds = 1.0 / 1024;
    private double _end;

    public void Add(JournalEntry entry)
    {
        var silo = _busySeconds.Count < MostSilos || _busySeconds.ContainsKey(entry.Silo) ? entry.Silo : OtherSilos;
        if (!_busySeconds.TryGetValue(silo, out var busy, out var index))
        {
            index = _busySeconds.Count;
            _busySeconds.Add(silo, busy = new double[Bins]);
        }

        // A silo's clock may be behind the one that dated the run.
        var from = Math.Max(0, (entry.Started - start).TotalSeconds);
        var to = from + entry.Seconds;
        _end = Math.Max(_end, to);
        while (_end >= Bins * _binSeconds)
        {
            Widen();
        }

        for (var bin = (int)(from / _binSeconds); bin * _binSeconds < to; bin++)
        {
            busy[bin] += Math.Min(to, (bin + 1) * _binSeconds) - Math.Max(from, bin * _binSeconds);
        }

        _latest.Enqueue(new(entry.Number, index, from, entry.Seconds, entry.Evaluation.Status != TrialState.Ok));
        if (_latest.Count > MostLatest)
        {
            _latest.Dequeue();
        }
    }

    public View Show(int slots)
    {
        var used = (int)(_end / _binSeconds) + 1;
        return new(
            start,
            _binSeconds,
            [.. _busySeconds.Select(silo => new Silo(silo.Key, [.. silo.Value.Take(used).Select(seconds => (float)(seconds / _binSeconds))]))],
            [.. _latest.TakeLast(Math.Max(slots, 8) * LatestPerSlot)]);
    }

    private void Widen()
    {
        _binSeconds *= 2;
        foreach (var busy in _busySeconds.Values)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                busy[bin] = bin < Bins / 2 ? busy[2 * bin] + busy[(2 * bin) + 1] : 0;
            }
        }
    }

    public sealed record View(DateTimeOffset Start, double BinSeconds, Silo[] Silos, Span[] Latest);

    /// <summary>The mean number of busy slots in each bin.</summary>
    public sealed record Silo(string Name, float[] Busy);

    /// <summary>One evaluation, in seconds from the run's start.</summary>
    public sealed record Span(long Evaluation, int Silo, double Start, double Seconds, bool Failed);
}
