using OrleansPso.Core.Constraints;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Options;

/// <summary>What a method may know of a problem when it is chosen and picks its defaults.</summary>
/// <param name="Space">The variables.</param>
/// <param name="Options">The settings as the user gave them.</param>
/// <param name="Stop">The stop criteria.</param>
/// <param name="Constraints">Those over the variables alone.</param>
/// <param name="OutputConstraintCount">The number of those over outputs.</param>
/// <param name="Cache">False for a noisy objective.</param>
internal sealed record SwarmProblem(
    SearchSpace Space, SwarmOptions Options, StopOptions Stop, IPointConstraints? Constraints, int OutputConstraintCount, bool Cache);
