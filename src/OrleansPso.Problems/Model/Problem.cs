using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Model;

/// <summary>A problem that has been read and checked. Immutable and thread-safe.</summary>
internal sealed class Problem
{
    public required ProblemSource Source { get; init; }

    public required SwarmSetup Setup { get; init; }

    public required VariableTable Variables { get; init; }

    public required ObjectiveSpec Objective { get; init; }

    public required IReadOnlyList<OutputSpec> Outputs { get; init; }

    public required ConstraintSet Constraints { get; init; }

    /// <summary>What the user should be told at the start: a drawn seed, a default stop, what <c>auto</c> chose.</summary>
    public required IReadOnlyList<string> Notices { get; init; }

    /// <summary><c>particles = "slots"</c>: the swarm is sized once, when the run first has slots.</summary>
    public required bool IsSizedAtStart { get; init; }

    /// <summary>Overrides for all that the reader had to decide, the points that it took from start files included.</summary>
    public required IReadOnlyList<string> Decisions { private get; init; }

    public required IReadOnlyList<string> StartFiles { private get; init; }

    /// <summary>The full path of the problem file, if it was read from this machine's disk.</summary>
    public string? Origin { get; init; }

    public Goal Goal => Setup.Goal;

    public SearchSpace Space => Setup.Space;

    public StopOptions Stop => Setup.Stop;

    /// <summary>Whether the swarm's size is an event in the journal. <see cref="Setup"/> then has the least size, which is the method's own.</summary>
    public bool FollowsSlots => IsSizedAtStart || Setup.IsElastic;

    /// <summary>The source to store with a run. It leaves nothing to decide, so every silo and every later release reads the same run.</summary>
    public ProblemSource Pin()
    {
        var unneeded = StartFiles.Except([.. Objective.Files, .. Objective.Templates]).ToHashSet();
        string[] size = FollowsSlots ? [] : [$"swarm.particles={Setup.Particles}"];
        return Source with
        {
            Overrides = [.. Source.Overrides, .. Decisions, .. size, $"swarm.method={Setup.MethodName}"],
            Files = [.. Source.Files.Where(file => !unneeded.Contains(file.Path))],
        };
    }
}
