namespace OrleansPso.Core.Swarm;

/// <summary>How much of a noisy run goes to confirming its leaders.</summary>
internal static class ConfirmationBudget
{
    /// <summary>Of that, the share in which the leaders race. The winner gets the rest.</summary>
    public const double RaceShare = 0.35;

    private const double Share = 0.15;
    private const int Fewest = 12;
    private const int Most = 800;

    // What a run without a budget is taken to spend.
    private const int UsualBudget = 1000;

    /// <summary>At least a round for the race and one for the winner, but never more than half.</summary>
    public static long Of(long budget, int particles) => Math.Min(budget / 2, Math.Clamp(Math.Max((long)(Share * budget), 2L * particles), Fewest, Most));

    /// <summary>The draws that the winner can expect, which say how far within its constraints it must be.</summary>
    public static double WinnersDraws(SwarmSetup setup) =>
        Math.Max(2, (1 - RaceShare) * Of(setup.Stop.Evaluations ?? Math.Min(setup.Stop.Iterations ?? UsualBudget, int.MaxValue) * (setup.Stop.Iterations is null ? 1 : setup.Particles), setup.Particles));
}
