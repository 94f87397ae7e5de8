namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The parts of the guided method. Runs use them all; the ablation benchmark leaves them out one by one.</summary>
[Flags]
internal enum GuidedParts
{
    None = 0,
    TrustRegion = 1,
    CmaEs = 2,
    Swarm = 4,
    VelocityRule = 8,
    SeveralAtOnce = 16,
    SharedResults = 32,
    BoxCoxTransform = 64,
    FailureModel = 128,
    All = (FailureModel * 2) - 1,
}
