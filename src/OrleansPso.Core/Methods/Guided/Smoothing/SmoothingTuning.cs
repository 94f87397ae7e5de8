using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.Smoothing;

/// <summary>The tuned constants of CMA-ES under noise.</summary>
internal sealed record SmoothingTuning
{
    /// <summary>How its surrogate is fitted.</summary>
    public SurrogateStyle Surrogate { get; init; } = SurrogateStyle.Smoothing;

    /// <summary>How it draws and ranks points, and climbs its surrogate.</summary>
    public CmaEsTuning CmaEs { get; init; } = new();

    /// <summary>The first spread, as a share of the extents.</summary>
    public double Spread { get; init; } = 0.2;

    /// <summary>The factor for the spread after a batch in which everything has failed.</summary>
    public double Widening { get; init; } = 1.5;

    /// <summary>Each restart doubles the batch, at most so many times.</summary>
    public int MostDoublings { get; init; } = 4;

    /// <summary>How many leaders of finished searches are kept for the race.</summary>
    public int MostEarlierLeaders { get; init; } = 3;

    /// <summary>How far within the constraints its leaders lie, in standard errors of the confirmation to come. It aims at the first.</summary>
    public IReadOnlyList<double> Margins { get; init; } = [4, 5.5, 3, 8];

    /// <summary>The fewest predicted results in a generation.</summary>
    public int Population { get; init; } = 28;

    /// <summary>The most generations after one batch.</summary>
    public double MostGenerations { get; init; } = 4;

    /// <summary>Another search is worth opening only while this share of the budget is not yet spent.</summary>
    public double LatestRestart { get; init; } = 0.6;

    /// <summary>At the noise floor, so many results make it ask for one more draw of each site.</summary>
    public int ResultsPerReplicate { get; init; } = Archive.MostSites * 3 / 2;

    /// <summary>The floor: a step along each axis must change some output by so many deviations of its noise.</summary>
    public double LeastSignal { get; init; } = 0.8;

    /// <summary>The length of that step, in deviations of the distribution.</summary>
    public double Probe { get; init; } = 1.5;

    /// <summary>The most by which one batch lengthens an axis that is too short.</summary>
    public double MostGrowth { get; init; } = 1.3;

    /// <summary>An output whose noise is below this share of its changes has no say.</summary>
    public double Negligible { get; init; } = 0.05;
}
