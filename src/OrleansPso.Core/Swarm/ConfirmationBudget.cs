using OrleansPso.Core.Results;

namespace OrleansPso.Core.Swarm;

/// <summary>How much of a noisy run goes to confirming its answer.</summary>
internal static class ConfirmationBudget
{
    /// <summary>Of that, the share in which the contenders for one best race. The winner gets the rest.</summary>
    public const double RaceShare = 0.35;

    // For one best, and for a front, whose finalists share the draws.
    private const double ShareForBest = 0.15;
    private const double ShareForFront = 0.3;
    private const int FewestForBest = 12;
    private const int FewestForFront = 15;
    private const int Most = 800;

    // With fewer, an interval says next to nothing.
    private const int FewestForFinalist = 3;
    private const int MostFinalists = 32;

    // What a run without a budget is taken to spend.
    private const int UsualBudget = 1000;

    /// <summary>At least two rounds of the swarm, but never more than half.</summary>
    public static long Of(ResultShape shape, long budget, int particles)
    {
        var share = shape.HasSeveralGoals ? ShareForFront : ShareForBest;
        var fewest = shape.HasSeveralGoals ? FewestForFront : FewestForBest;
        return Math.Min(budget / 2, Math.Clamp(Math.Max((long)(share * budget), 2L * particles), fewest, Most));
    }

    /// <summary>More draws go both to more finalists and to more draws of each.</summary>
    public static int FinalistsOnFront(long draws) => (int)Math.Clamp(Math.Min(draws / FewestForFinalist, 2 * Math.Sqrt(draws)), 1, MostFinalists);

    /// <summary>The draws that a finalist can expect, which say how far within its constraints it must be.</summary>
    public static double FinalistsDraws(SwarmSetup setup)
    {
        var draws = Of(setup.Shape, ExpectedBudget(setup), setup.Particles);
        return Math.Max(2, setup.Shape.HasSeveralGoals ? (double)draws / FinalistsOnFront(draws) : (1 - RaceShare) * draws);
    }

    private static long ExpectedBudget(SwarmSetup setup) => setup.Stop switch
    {
        { Evaluations: { } evaluations } => evaluations,
        { Iterations: { } iterations } => Math.Min(iterations, int.MaxValue) * setup.Particles,
        _ => UsualBudget,
    };
}
