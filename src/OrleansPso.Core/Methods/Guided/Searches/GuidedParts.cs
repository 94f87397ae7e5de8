namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The parts of the guided method. Runs use them all; the ablation benchmark leaves them out one by one.</summary>
[Flags]
internal enum GuidedParts
{
    None = 0,
    Surrogate = 1,
    BoxCoxTransform = 2,
    SurrogateQuality = 4,
    SurrogateRanking = 8,
    Covariance = 16,
    Flights = 32,
    Leader = 64,
    CoordinateSearch = 128,
    Restarts = 256,
    SharedResults = 512,
    All = (SharedResults * 2) - 1,
}
