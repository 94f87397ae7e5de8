namespace OrleansPso.Core.Swarm;

/// <summary>How much of a noisy run goes to confirming its answer, and how the finalists share that.</summary>
internal sealed record ConfirmationBudget
{
    private const int Most = 800;

    // With fewer, an interval says next to nothing.
    private const int FewestForFinalist = 3;

    // What a run without a budget is taken to spend.
    private const int UsualBudget = 1000;

    public static ConfirmationBudget ForBest { get; } = new() { Share = 0.15, Fewest = 12, RaceShare = 0.35, MostFinalists = 1 };

    public static ConfirmationBudget ForFront { get; } = new() { Share = 0.3, Fewest = 15, RaceShare = 0, MostFinalists = 32 };

    /// <summary>Of the run's budget.</summary>
    public required double Share { get; init; }

    /// <summary>The fewest draws, unless that is over half the budget.</summary>
    public required int Fewest { get; init; }

    /// <summary>Of those draws, the share in which the contenders race. The finalists get the rest.</summary>
    public required double RaceShare { get; init; }

    public required int MostFinalists { get; init; }

    /// <summary>At least two rounds of the swarm, but never more than half the budget.</summary>
    public long Draws(long budget, int particles) => Math.Min(budget / 2, Math.Clamp(Math.Max((long)(Share * budget), 2L * particles), Fewest, Most));

    /// <summary>More draws go both to more finalists and to more draws of each.</summary>
    public int Finalists(long draws) => (int)Math.Clamp(Math.Min(draws / FewestForFinalist, 2 * Math.Sqrt(draws)), 1, MostFinalists);

    /// <summary>The draws that a finalist can expect, which say how far within its constraints it must be.</summary>
    public double DrawsOfFinalist(SwarmSetup setup)
    {
        var draws = Draws(ExpectedBudget(setup), setup.Particles);
        return Math.Max(2, (1 - RaceShare) * draws / Finalists(draws));
    }

    private static long ExpectedBudget(SwarmSetup setup) => setup.Stop switch
    {
        { Evaluations: { } evaluations } => evaluations,
        { Iterations: { } iterations } => Math.Min(iterations, int.MaxValue) * setup.Particles,
        _ => UsualBudget,
    };
}
