using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>The tuned constants of the searches along a front.</summary>
internal sealed record FrontTuning
{
    /// <summary>For goals that are noisy.</summary>
    public static FrontTuning UnderNoise { get; } = new() { Surrogate = SurrogateStyle.Smoothing, TrustsResults = false, ConstraintMargin = 4 };

    /// <summary>Whether a result is taken as it is. If not, the search goes by the <see cref="ExpectedFront"/>, and reports that as its leaders.</summary>
    public bool TrustsResults { get; init; } = true;

    /// <summary>How far within each noisy constraint it stays, in standard errors of the draws that will have to show that it is met.</summary>
    public double ConstraintMargin { get; init; }

    /// <summary>The expected front is fitted again once this share of its sites could be new.</summary>
    public double NewShareToRefit { get; init; } = 0.1;

    /// <summary>The most members of it that are reported.</summary>
    public int MostLeaders { get; init; } = 64;

    /// <summary>How the surrogates of the goals are fitted.</summary>
    public SurrogateStyle Surrogate { get; init; } = SurrogateStyle.Broad;

    // Moves

    /// <summary>So many moves share one lBest, and the surrogates around it.</summary>
    public int MovesPerFit { get; init; } = 2;

    /// <summary>Or more, so that a round takes about so many fits.</summary>
    public int MostFits { get; init; } = 8;

    /// <summary>The most points that go anywhere at first.</summary>
    public int MostFirstSamples { get; init; } = 12;

    /// <summary>The share of points that go anywhere while nothing is feasible.</summary>
    public double SamplingWithoutFront { get; init; } = 0.3;

    /// <summary>The share of an end's moves that go to its very tip.</summary>
    public double AtTip { get; init; } = 0.3;

    /// <summary>The least that any goal counts for.</summary>
    public double LeastShare { get; init; } = 1e-4;

    /// <summary>A real's mutation is from a tenth of this share of its range up to it.</summary>
    public double WidestMutation { get; init; } = 0.3;

    /// <summary>The share of steps that change only one variable.</summary>
    public double AlongOneVariable { get; init; } = 0.3;

    /// <summary>The share of moves that are only screened by the surrogates, and so can leave a dip that those believe in.</summary>
    public double Exploring { get; init; } = 0.15;

    /// <summary>How many variations such a move is chosen from.</summary>
    public int Screened { get; init; } = 20;

    /// <summary>How many steps a climb on the surrogates tries.</summary>
    public int TrialsPerDimension { get; init; } = 14;

    /// <summary>At least so many.</summary>
    public int FewestTrials { get; init; } = 60;

    /// <summary>At most so many.</summary>
    public int MostTrials { get; init; } = 400;

    /// <summary>The share of them that also change a discrete variable.</summary>
    public double DiscreteShare { get; init; } = 0.2;

    /// <summary>The factor for their length after a step that succeeds.</summary>
    public double Growth { get; init; } = 1.3;

    /// <summary>The same after one that fails. The two balance when about one step in five succeeds.</summary>
    public double Shrinkage { get; init; } = 0.93;

    /// <summary>A position nearer to a known one than this share of a climb's reach would tell nothing new.</summary>
    public double LeastGap { get; init; } = 0.02;

    // What it remembers and models

    /// <summary>In more dimensions it does without surrogates.</summary>
    public int MostModelledDimensions { get; init; } = 100;

    /// <summary>A surrogate is fitted to at least so many results, if there are as many.</summary>
    public int FewestSites { get; init; } = 56;

    /// <summary>And to at most so many.</summary>
    public int MostSites { get; init; } = 200;

    /// <summary>A front with more members is thinned.</summary>
    public int MostOnFront { get; init; } = 200;

    /// <summary>How many of the latest other results it keeps.</summary>
    public int MostOthers { get; init; } = 300;
}
