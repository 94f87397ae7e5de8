using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Movement;

namespace OrleansPso.Core.Coordination;

/// <summary>Decides after each wave whether a run is over. Time is left to whoever has a clock.</summary>
internal sealed class StopCriteria(SwarmSetup setup, RunCounters counters, Incumbent incumbent, Allocator allocator, Confirmation? confirmation)
{
    private const int FewestTries = 64;
    private const int SwarmsOfTries = 3;

    private static readonly StopReason[] Precedence =
        [StopReason.Target, StopReason.Failures, StopReason.Evaluations, StopReason.Iterations, StopReason.Stall, StopReason.Converged, StopReason.Exhausted];

    private Fitness _stallMark = Fitness.Failed;
    private long _stalled;
    private long _triesBefore;

    // One bit for each reason.
    private int _met;
    private int _setAside;

    public long? EvaluationLimit { get; set; }

    public bool IsAtLimit => counters.Evaluations >= EvaluationLimit;

    public long? IterationLimit => (_setAside & Bit(StopReason.Iterations)) == 0 ? setup.Stop.Iterations : null;

    public FrontMark? FrontMark { get; set; }

    public StopReason? Reason { get; private set; }

    /// <summary>The criteria that no longer apply, since the user has asked for more after they were met.</summary>
    public IEnumerable<StopReason> SetAside => Precedence.Where(reason => (_setAside & Bit(reason)) != 0);

    public void EndIteration()
    {
        var (best, tolerance) = (incumbent.IsEvaluated ? incumbent.Record : Fitness.Failed, setup.Stop.Stall?.Tolerance ?? 0);
        if (setup.Stop.Stall is not null && incumbent.Front is { Count: > 0 } front)
        {
            (FrontMark, _stalled) = FrontMark?.GainOf(front) <= tolerance ? (FrontMark, _stalled + 1) : (FrontMark.Of(front), 0);
            return;
        }

        var gain = best.Violation == _stallMark.Violation ? _stallMark.Value - best.Value : _stallMark.Violation - best.Violation;
        var progressed = !incumbent.IsEvaluated || gain > tolerance || best.IsFeasible != _stallMark.IsFeasible;
        (_stallMark, _stalled) = progressed ? (best, 0) : (_stallMark, _stalled + 1);
    }

    public void Check(long iterations, int swarmSize, bool awaitsResults)
    {
        foreach (var reason in Precedence)
        {
            var isMet = (_setAside & Bit(reason)) == 0 && IsMet(reason, iterations, swarmSize, awaitsResults);
            var waitsForLeaders = confirmation is not null && reason is StopReason.Target or StopReason.Stall or StopReason.Exhausted;
            _met |= (waitsForLeaders ? confirmation!.Ends(reason, isMet, swarmSize) : isMet) ? Bit(reason) : 0;
        }

        ChooseReason();
    }

    public void Write(BinaryWriter writer)
    {
        _stallMark.Write(writer);
        writer.Write(_stalled);
        writer.Write(_triesBefore);
        writer.Write(_met);
        writer.Write(_setAside);
        writer.Write(EvaluationLimit ?? -1);
    }

    /// <summary>Reads, and lifts whatever has stopped the run if the user has since asked for more.</summary>
    public void Read(BinaryReader reader)
    {
        (_stallMark, _stalled, _triesBefore) = (Fitness.Read(reader), reader.ReadInt64(), reader.ReadInt64());
        (_met, _setAside) = (reader.ReadInt32(), reader.ReadInt32());
        var limitChanged = reader.ReadInt64() != (EvaluationLimit ?? -1);

        // Whoever resumes a run in which everything failed has mended something.
        if ((_met & Bit(StopReason.Failures)) != 0)
        {
            (_met, _triesBefore) = (_met & ~Bit(StopReason.Failures), counters.Evaluations);
        }

        if (limitChanged && !IsAtLimit)
        {
            counters.Fruitless = (_met & Bit(StopReason.Exhausted)) != 0 ? 0 : counters.Fruitless;
            _setAside |= _met & (Bit(StopReason.Target) | Bit(StopReason.Iterations) | Bit(StopReason.Stall) | Bit(StopReason.Converged));
            _met = 0;
            confirmation?.Plan(0);
        }

        ChooseReason();
    }

    private static int Bit(StopReason reason) => 1 << (int)reason;

    private bool IsMet(StopReason reason, long iterations, int swarmSize, bool awaitsResults) => reason switch
    {
        StopReason.Target => setup.Stop.Target is { } target && !Fitness.Of(setup.Goal, target, 0).IsBetterThan(incumbent.Record),
        StopReason.Failures => counters.AllFailed && counters.Evaluations - _triesBefore >= (setup.Stop.Failures ?? Math.Max(FewestTries, SwarmsOfTries * swarmSize)),
        StopReason.Evaluations => IsAtLimit,
        StopReason.Iterations => iterations >= setup.Stop.Iterations,
        StopReason.Stall => _stalled >= setup.Stop.Stall?.Iterations,
        StopReason.Converged => setup.Stop.Converged && allocator.HasConverged,
        _ => !awaitsResults && IsExhausted(swarmSize),
    };

    private bool IsExhausted(int swarmSize) =>
        (setup.Cache && counters.Evaluations - counters.Surplus >= setup.Space.Cardinality)
        || counters.Fruitless >= Perturbation.Patience(swarmSize, counters.Evaluations);

    private void ChooseReason() => Reason = _met == 0 ? null : FirstMet();

    private StopReason FirstMet() => Array.Find(Precedence, reason => (_met & Bit(reason)) != 0);
}
