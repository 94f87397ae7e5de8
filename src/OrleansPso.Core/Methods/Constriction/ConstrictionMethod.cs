using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Constriction;

/// <summary>Clerc and Kennedy 2002: v ← χ·(w·v + c1·r1·(p − x) + c2·r2·(g − x)).</summary>
internal class ConstrictionMethod : SwarmMethod
{
    public override SwarmOptions Defaults(SwarmProblem problem) => new() { Inertia = 1, Cognitive = 2.05, Social = 2.05 };

    public override void Validate(SwarmProblem problem, SwarmSettings settings)
    {
        // Schedules are linear, so the sum is least at one of their ends.
        foreach (var end in (StepParameters[])[new() { Progress = 0 }, new() { Progress = 1 }])
        {
            var (cognitive, social) = (settings.Cognitive.Weight(end), settings.Social.Weight(end));
            Setting.Require(
                cognitive + social > 4,
                problem.Options.Cognitive is null ? "swarm.social" : "swarm.cognitive",
                $"leaves the constriction factor undefined: cognitive + social must be above 4, but is {cognitive} + {social}");
        }
    }

    public override MoveRule CreateRule(SwarmSetup setup) => new StandardRule(setup, constricted: true);
}
