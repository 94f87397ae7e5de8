using OrleansPso.Core.Coordination;
using OrleansPso.Core.Swarm;

namespace OrleansPso;

/// <summary>How a run stands at one moment. The status at its end is its result.</summary>
public sealed class OptimizerStatus
{
    internal OptimizerStatus(SwarmSetup setup, Coordinator coordinator, StopReason? stopReason, TimeSpan elapsed, int imported)
    {
        var answer = coordinator.Answer;
        if (answer.Best is { } best)
        {
            Best = new Sample(setup, best, answer.EstimatesOf(best));
        }
        else if (coordinator.Evaluations == 0 && answer.Results.ClosestRejected is { } closest)
        {
            Best = new Sample(setup, closest, []);
        }

        Estimate = Best?.Estimates is [var first, ..] ? first : null;
        Evaluations = coordinator.Evaluations;
        Failed = coordinator.Failed;
        Imported = imported;
        Iterations = coordinator.Iterations;
        StopReason = stopReason;
        HasConverged = coordinator.Allocator.HasConverged;
        Elapsed = elapsed;
        Seed = setup.Seed;
        Method = setup.Method;
    }

    /// <summary>
    /// The best point so far, feasible ones first; null while no evaluation has succeeded.
    /// If no point has met <see cref="OptimizerOptions.Constraints"/>, it is the one that came closest, and has no value.
    /// With several goals it is the balanced point of the front: the one whose worst goal is best, each measured by its range along the front.
    /// </summary>
    public Sample? Best { get; }

    /// <summary>How well the best value is known; null unless the run is <see cref="OptimizerOptions.Noisy"/> and has one.</summary>
    public Estimate? Estimate { get; }

    /// <summary>The points that the objective has answered, failed ones included.</summary>
    public long Evaluations { get; }

    /// <summary>The evaluations that gave NaN or an infinity.</summary>
    public long Failed { get; }

    /// <summary>How many of the <see cref="OptimizerOptions.KnownResults"/> it took. They are not among the <see cref="Evaluations"/>.</summary>
    public long Imported { get; }

    /// <summary>The iterations done, with one that the budget cut short. The initial swarm is the first.</summary>
    public long Iterations { get; }

    /// <summary>Why the run ended; null while it goes on.</summary>
    public StopReason? StopReason { get; }

    /// <summary>Whether further searches keep finding nothing better, which only <see cref="Method.Guided"/> can tell. A later one still may.</summary>
    public bool HasConverged { get; }

    /// <summary>The time since the first point was asked for.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The seed that repeats the run.</summary>
    public long Seed { get; }

    /// <summary>The method in use, never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }
}
