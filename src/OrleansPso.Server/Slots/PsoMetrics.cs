using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using OrleansPso.Core.Trials;

namespace OrleansPso.Server.Slots;

/// <summary>What this silo does, for OpenTelemetry. Summed over the silos, it is what the cluster does.</summary>
internal sealed class PsoMetrics
{
    public const string MeterName = "OrleansPso";

    private static readonly double[] DurationBuckets = [0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600, 14400];

    private readonly Meter _meter;
    private readonly Counter<long> _evaluations;
    private readonly Counter<long> _failures;
    private readonly Histogram<double> _durations;
    private readonly ConcurrentDictionary<Watch, Func<int>> _queues = new();

    public PsoMetrics(IMeterFactory meters)
    {
        _meter = meters.Create(MeterName);
        _evaluations = _meter.CreateCounter<long>("pso.evaluations", "{evaluation}", "Evaluations that ended on this silo.");
        _failures = _meter.CreateCounter<long>("pso.failures", "{evaluation}", "Evaluations that failed or timed out on this silo.");
        _durations = _meter.CreateHistogram("pso.evaluation.duration", "s", "How long evaluations took.", advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = DurationBuckets });
        _meter.CreateObservableGauge("pso.points.waiting", () => _queues.Values.Sum(count => count()), "{point}", "Points that wait for a slot, in the runs that this silo coordinates.");
    }

    public void WatchSlots(SlotPool pool)
    {
        _meter.CreateObservableGauge("pso.slots", () => pool.Slots, "{slot}", "This silo's slots.");
        _meter.CreateObservableGauge("pso.slots.busy", () => pool.Busy, "{slot}", "Slots that are evaluating.");
    }

    public IDisposable WatchWaiting(Func<int> count)
    {
        var watch = new Watch(this);
        _queues[watch] = count;
        return watch;
    }

    public void Record(TrialState status, double seconds)
    {
        _evaluations.Add(1);
        _failures.Add(status == TrialState.Ok ? 0 : 1);
        _durations.Record(seconds);
    }

    private sealed class Watch(PsoMetrics metrics) : IDisposable
    {
        public void Dispose() => metrics._queues.TryRemove(this, out _);
    }
}
