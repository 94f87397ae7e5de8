using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>The parts of the guided method. Runs use them all; the ablation benchmark leaves them out one by one.</summary>
[Flags]
internal enum GuidedParts
{
    None = 0,
    Surrogate = 1,
    BoxCoxTransform = 2,
    Trust = 4,
    SurrogateRanking = 8,
    Covariance = 16,
    Flights = 32,
    Leader = 64,
    Probing = 128,
    Restarts = 256,
    All = (Restarts * 2) - 1,
}
