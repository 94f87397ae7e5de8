using OrleansPso.Core.Answers.Noise;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Answers;

/// <summary>
/// The one place that decides a run's answer, and what must be evaluated again to be sure of it. Statuses, stores and exports only copy its choice.
/// As it stands, it believes every result. So the answer is the best of them, or their front.
/// </summary>
internal class AnswerSelector(SwarmSetup setup)
{
    /// <summary>What the journal names as the neighborhood of the trials that a selector asks for.</summary>
    public static NeighborhoodId Confirmation { get; } = new(-1, "confirmation");

    /// <summary>All results at face value, by which the swarm adapts and stalls.</summary>
    public Leaderboard Results { get; } = new(setup.Space.Dimensions);

    /// <summary>Null until an evaluation has succeeded. With several goals it is the balanced point of the front.</summary>
    public ScoredTrial? Best => Reported.Best;

    /// <summary>Empty with one goal.</summary>
    public ParetoFront Front => Reported.Front;

    protected SwarmSetup Setup => setup;

    protected virtual Leaderboard Reported => Results;

    /// <param name="setup">The run.</param>
    /// <param name="counters">What it has spent.</param>
    /// <param name="leaders">The positions that its searches' models take for the best.</param>
    public static AnswerSelector For(SwarmSetup setup, RunCounters counters, Func<IReadOnlyList<Observation>> leaders)
    {
        if (!setup.Shape.IsNoisy)
        {
            return new AnswerSelector(setup);
        }

        Contenders contenders = setup.Shape.HasSeveralGoals ? new FrontContenders(setup.Shape) : new BestContenders(setup.Shape);
        return new MeanSelector(setup, contenders, counters, leaders);
    }

    /// <summary>The draws that the best or a member of the front is the mean of. Null if it is one result.</summary>
    public virtual Draws? DrawsOf(ScoredTrial reported) => null;

    /// <summary>The numbers of the trials behind the best or a member of the front: its own, or those of its draws.</summary>
    public long[] TrialsOf(ScoredTrial reported) => DrawsOf(reported) is { } draws ? [.. draws.Trials.Select(id => id.Number)] : [reported.Id.Number];

    /// <summary>How well each goal of the best or of a member of the front is known. Empty if it is exact.</summary>
    public virtual IReadOnlyList<Estimate> EstimatesOf(ScoredTrial reported) => [];

    /// <summary>Takes a result as soon as it arrives.</summary>
    public virtual void Offer(TrialId id, ReadOnlySpan<double> point, in Outcome outcome) => Results.Offer(id, point, outcome);

    /// <summary>Hears of each outcome once more, in an order that one seed repeats. Only this may decide what it asks for.</summary>
    /// <param name="point">It may change later.</param>
    /// <param name="outcome">Of any kind.</param>
    /// <param name="movedIn">The neighborhood that asked for it, if any.</param>
    public virtual void Note(double[] point, in Outcome outcome, NeighborhoodId? movedIn)
    {
    }

    /// <summary>The point that the next move is to evaluate again, or null if the move is up to its neighborhood.</summary>
    /// <param name="countMovesLeft">Says how many there are with this one, by the limits on evaluations and iterations.</param>
    /// <param name="particles">The size of the swarm.</param>
    public virtual double[]? NextRepeat(Func<long> countMovesLeft, int particles) => null;

    /// <summary>Whether a criterion that gives no warning ends the run now. The selector may want to make sure of its answer first.</summary>
    public virtual bool AllowsStop(StopReason reason, bool isReached, int particles) => isReached;

    /// <summary>What to <see cref="PlanRepeats"/> for a time limit, by the pace so far. Null if nothing has to change.</summary>
    public virtual long? RepeatsForTime(TimeSpan elapsed, TimeSpan? limit, int particles) => null;

    /// <summary>Spends so many moves on making sure of the answer, since the time is nearly up. With 0, the run searches on.</summary>
    public virtual void PlanRepeats(long count)
    {
    }

    public virtual IEnumerable<Snapshot> Save() => Results.Save();

    public virtual void Restore(ILookup<string, Snapshot> checkpoint) => Results.Restore(checkpoint);
}
