using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Methods.Original;

/// <summary>Kennedy and Eberhart 1995. Nothing damps the velocity, so only its limit holds the swarm together.</summary>
internal sealed class OriginalMethod : SwarmMethod
{
    public override SwarmOptions Defaults(SwarmProblem problem) => new() { Inertia = 1, Cognitive = 2, Social = 2, MaxVelocity = 0.2 };
}
