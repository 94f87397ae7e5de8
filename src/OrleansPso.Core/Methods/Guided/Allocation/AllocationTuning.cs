namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>The tuned constants of what all searches share: the swarm, the turns, and the run's best.</summary>
internal sealed record AllocationTuning
{
    /// <summary>The most searches at once. Each of them hears of every result.</summary>
    public int MostSearches { get; init; } = 8;

    /// <summary>The fewest particles in a search. With fewer it would take too long over its first batch to be of use.</summary>
    public int FewestParticles { get; init; } = 2;

    /// <summary>The first search in rank gets this share of the swarm, as long as that is within twice the entries of a Hessian, and always half.</summary>
    public double LeaderShare { get; init; } = 0.75;

    /// <summary>Whether searches hear of each other's results.</summary>
    public bool SharesResults { get; init; } = true;

    /// <summary>How many more results an open search is expected to take, when its strategy is considered for another turn.</summary>
    public double ResultsToComePerDimension { get; init; } = 30;

    /// <summary>A search that improves the best multiplies its strategy's share by about this much more than 1.</summary>
    public double Reward { get; init; } = 2;

    /// <summary>What each further search of that strategy leaves of the reward.</summary>
    public double RewardFading { get; init; } = 0.5;

    /// <summary>The least gain that counts as an improvement, as a share of the value.</summary>
    public double LeastImprovement { get; init; } = 1e-6;

    /// <summary>The least gain that calls for a new polish, as a share of the value.</summary>
    public double LeastGainToPolish { get; init; } = 1e-10;

    /// <summary>The run has converged once so many searches in a row have failed to improve the best.</summary>
    public int ChallengersToConverge { get; init; } = 5;

    /// <summary>A search that is this near to the best has found the same basin, as a share of its first spreads.</summary>
    public double SameBasin { get; init; } = 0.01;

    /// <summary>The most results that the run remembers for new searches.</summary>
    public int MostRemembered { get; init; } = 256;

    /// <summary>The run is on an infeasible plateau when more than this share of its latest results tie with the best, or fail.</summary>
    public double PlateauShare { get; init; } = 0.7;

    /// <summary>About how many of the latest results that is a share of.</summary>
    public int PlateauResults { get; init; } = 10;

    /// <summary>With more than this share of failures, searches keep nearer to the best.</summary>
    public double ManyFailures { get; init; } = 0.3;

    /// <summary>How much nearer, as a factor for the extents.</summary>
    public double ExtentAmongFailures { get; init; } = 0.3;

    /// <summary>A start is refined within this share of each range.</summary>
    public double StartShareOfRange { get; init; } = 0.01;

    /// <summary>Or within this share of its own value, if that is less. Bounds that are vast beside it only stand for "unbounded".</summary>
    public double StartShareOfValue { get; init; } = 0.1;

    /// <summary>How often a random origin is drawn again while it lies next to a failure.</summary>
    public int MostOriginDraws { get; init; } = 200;
}
