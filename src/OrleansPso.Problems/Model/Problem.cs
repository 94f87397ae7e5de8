using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Toml;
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

    /// <summary><c>particles = "slots"</c>. Until the problem is pinned, <see cref="Setup"/> has the method's own size.</summary>
    public required bool ParticlesFollowSlots { get; init; }

    /// <summary>Overrides for all that the reader had to decide, the points that it took from start files included.</summary>
    public required IReadOnlyList<string> Decisions { private get; init; }

    public required IReadOnlyList<string> StartFiles { private get; init; }

    public Goal Goal => Setup.Goal;

    public SearchSpace Space => Setup.Space;

    public StopOptions Stop => Setup.Stop;

    /// <summary>The source to store with a run. It leaves nothing to decide, so every silo and every later release reads the same run.</summary>
    /// <param name="slots">How many evaluations can run at once.</param>
    /// <exception cref="ProblemException">The swarm's settings don't suit the size that the slots give it.</exception>
    public ProblemSource Pin(int slots)
    {
        var unneeded = StartFiles.Except([.. Objective.Files, .. Objective.Templates]).ToHashSet();
        var sized = Source with
        {
            Overrides = [.. Source.Overrides, .. Decisions, $"swarm.particles={(ParticlesFollowSlots ? SizeFor(slots) : Setup.Particles)}"],
            Files = [.. Source.Files.Where(file => !unneeded.Contains(file.Path))],
        };
        var setup = ParticlesFollowSlots ? ProblemLoader.Parse(sized).Setup : Setup;
        return sized with { Overrides = [.. sized.Overrides, $"swarm.method={setup.MethodName}"] };
    }

    // A multiple of the slots leaves none idle in a synchronous iteration, and a method needs at least its own size.
    private long SizeFor(int slots)
    {
        var usable = Math.Clamp(slots, 1, Objective.MaxParallel ?? SwarmLimits.Particles);
        var largest = Math.Min(SwarmLimits.Particles, SwarmLimits.Coordinates / Space.Dimensions);
        return Math.Min((Setup.Particles + usable - 1) / usable * usable, largest);
    }
}
