using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Methods;

/// <summary>Decides what <see cref="Method.Auto"/> stands for.</summary>
internal static class AutoMethod
{
    /// <summary>How its notice begins, which is news only when a run starts.</summary>
    public const string Topic = "auto chose";

    private const int MostDimensions = 100;
    private const int MostParticles = 2000;

    /// <summary>The method for a problem, and a notice that tells the user why.</summary>
    public static (Method Method, string Notice) Resolve(SwarmProblem problem)
    {
        if (problem.Shape.HasSeveralGoals)
        {
            return (Method.Guided, $"{Topic} guided because it is the method that follows a front.");
        }

        if (ReasonForClassic(problem) is { } reason)
        {
            return (Method.Classic, FormattableString.Invariant($"{Topic} classic because {reason}."));
        }

        return (Method.Guided, $"{Topic} guided because a model of the results so far saves evaluations on variables like these.");
    }

    private static FormattableString? ReasonForClassic(SwarmProblem problem)
    {
        var layout = Layout.Of(problem.Space);
        if (ClassicSettings(problem.Options) is [_, ..] given)
        {
            return $"you tuned its flight ({string.Join(", ", given)}); method = \"guided\" usually needs far fewer evaluations";
        }

        if (problem.Space.Variables.FirstOrDefault(variable => variable is { Kind: VariableKind.Permutation, Length: > 1 }) is { } permutation)
        {
            return $"guided's model can't help with the permutation '{permutation.Name}'";
        }

        if (layout.Ordered.Length == 0)
        {
            return $"guided's model needs a numeric variable that can vary";
        }

        if (layout.Free.Length > MostDimensions)
        {
            return $"guided's model takes too long to fit and share in more than {MostDimensions} dimensions, and there are {layout.Free.Length}";
        }

        if (problem.Options.Particles > MostParticles)
        {
            return $"guided's model can't keep up with more than {MostParticles} particles";
        }

        return null;
    }

    /// <summary>Whoever sets one of these expects every step to follow the classic rule, which guided particles only take as a proposal.</summary>
    private static string[] ClassicSettings(SwarmOptions options)
    {
        (string Key, object? Value)[] settings =
        [
            ("topology", options.Topology), ("inertia", options.Inertia), ("cognitive", options.Cognitive), ("social", options.Social),
            ("boundary", options.Boundary), ("max_velocity", options.MaxVelocity), ("time_step", options.TimeStep),
            ("randomness", options.Randomness), ("flocking", options.Flocking),
        ];
        return [.. settings.Where(setting => setting.Value is not null).Select(setting => setting.Key)];
    }
}
