using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Options;

/// <summary>What a method may know of a problem when it is chosen and picks its defaults.</summary>
/// <param name="Space">The variables.</param>
/// <param name="Options">The settings as the user gave them.</param>
/// <param name="Stop">The stop criteria.</param>
/// <param name="Shape">What each evaluation gives.</param>
internal sealed record SwarmProblem(SearchSpace Space, SwarmOptions Options, StopOptions Stop, ResultShape Shape);
