using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Coordination;

/// <summary>Decides after each wave whether a run is over. Time is left to whoever has a clock.</summary>
internal sealed class StopCriteria(SwarmSetup setup, RunCounters counters, AnswerSelector answer, Allocator allocator)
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

    public long? IterationLimit => IsSetAside(StopReason.Iterations) ? null : setup.Stop.Iterations;

    public FrontMark? FrontMark { get; set; }

    public StopReason? Reason { get; private set; }

    /// <summary>The criteria that no longer apply, since the user has asked for more after they were met.</summary>
    public IEnumerable<StopReason> SetAside => Precedence.Where(IsSetAside);

    private Leaderboard Results => answer.Results;

    public void EndIteration()
    {
        var tolerance = setup.Stop.Stall?.Tolerance ?? 0;
        var measuresFront = setup.Stop.Stall is not null && Results.Front.Count > 0;
        var hasGained = measuresFront ? MarkFrontIfGained(tolerance) : MarkRecordIfGained(tolerance);
        _stalled = hasGained ? 0 : _stalled + 1;
    }

    public void Check(long iterations, int swarmSize, bool awaitsResults)
    {
        foreach (var reason in Precedence)
        {
            var isMet = !IsSetAside(reason) && IsReached(reason, iterations, swarmSize, awaitsResults);
            var givesNoWarning = reason is StopReason.Target or StopReason.Stall or StopReason.Exhausted;
            if (givesNoWarning)
            {
                isMet = answer.AllowsStop(reason, isMet, swarmSize);
            }

            if (isMet)
            {
                _met |= Bit(reason);
            }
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
        _stallMark = Fitness.Read(reader);
        _stalled = reader.ReadInt64();
        _triesBefore = reader.ReadInt64();
        _met = reader.ReadInt32();
        _setAside = reader.ReadInt32();
        var limitChanged = reader.ReadInt64() != (EvaluationLimit ?? -1);

        // Whoever resumes a run in which everything failed has mended something.
        if (IsMet(StopReason.Failures))
        {
            _met &= ~Bit(StopReason.Failures);
            _triesBefore = counters.Evaluations;
        }

        if (limitChanged && !IsAtLimit)
        {
            LiftAll();
        }

        ChooseReason();
    }

    private static int Bit(StopReason reason) => 1 << (int)reason;

    private bool IsMet(StopReason reason) => (_met & Bit(reason)) != 0;

    private bool IsSetAside(StopReason reason) => (_setAside & Bit(reason)) != 0;

    private void LiftAll()
    {
        if (IsMet(StopReason.Exhausted))
        {
            counters.MovesWithoutTrial = 0;
        }

        _setAside |= _met & (Bit(StopReason.Target) | Bit(StopReason.Iterations) | Bit(StopReason.Stall) | Bit(StopReason.Converged));
        _met = 0;
        answer.PlanRepeats(0);
    }

    private bool MarkFrontIfGained(double tolerance)
    {
        if (FrontMark?.GainOf(Results.Front) <= tolerance)
        {
            return false;
        }

        FrontMark = FrontMark.Of(Results.Front);
        return true;
    }

    private bool MarkRecordIfGained(double tolerance)
    {
        var best = Results.HasSuccess ? Results.Record : Fitness.Failed;
        var gain = best.Violation == _stallMark.Violation ? _stallMark.Value - best.Value : _stallMark.Violation - best.Violation;
        var hasGained = !Results.HasSuccess || gain > tolerance || best.IsFeasible != _stallMark.IsFeasible;
        if (hasGained)
        {
            _stallMark = best;
        }

        return hasGained;
    }

    private bool IsReached(StopReason reason, long iterations, int swarmSize, bool awaitsResults) => reason switch
    {
        StopReason.Target => setup.Stop.Target is { } target && !Fitness.Of(setup.Goal, target, 0).IsBetterThan(Results.Record),
        StopReason.Failures => counters.AllFailed && counters.Evaluations - _triesBefore >= (setup.Stop.Failures ?? Math.Max(FewestTries, SwarmsOfTries * swarmSize)),
        StopReason.Evaluations => IsAtLimit,
        StopReason.Iterations => iterations >= setup.Stop.Iterations,
        StopReason.Stall => _stalled >= setup.Stop.Stall?.Iterations,
        StopReason.Converged => setup.Stop.Converged && allocator.HasConverged,
        _ => !awaitsResults && IsExhausted(swarmSize),
    };

    private bool IsExhausted(int swarmSize)
    {
        var knowsEveryPoint = setup.Cache && counters.KnownPoints >= setup.Space.Cardinality;
        return knowsEveryPoint || counters.MovesWithoutTrial >= Perturbation.Patience(swarmSize, counters.Evaluations);
    }

    private void ChooseReason() => Reason = _met == 0 ? null : Array.Find(Precedence, IsMet);
}
