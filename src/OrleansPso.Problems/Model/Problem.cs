using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Model;

/// <summary>A problem that has been read and checked. Immutable and thread-safe.</summary>
internal sealed class Problem
{
    /// <summary>The first override of each problem that is stored after release 1. It sets nothing.</summary>
    public const string DialectMark = "dialect=2";

    private const int MostInPage = 2000;

    public required ProblemSource Source { get; init; }

    public required SwarmSetup Setup { get; init; }

    public required VariableTable Variables { get; init; }

    public required ObjectiveSpec Objective { get; init; }

    public required IReadOnlyList<OutputSpec> Outputs { get; init; }

    /// <summary>The files that outputs are read from.</summary>
    public IEnumerable<string> OutputFiles => Outputs.Select(output => output.File).OfType<string>().Distinct();

    public required ConstraintSet Constraints { get; init; }

    public required IReadOnlyList<(string Name, Formula Formula)> Derived { get; init; }

    public required TemplateParser Templates { get; init; }

    /// <summary>The same for two problems that make the same value and constraints of the same outputs.</summary>
    public required Lazy<string> ScoringKey { get; init; }

    /// <summary>A run that release 1 has stored goes on as it began: its placeholders are names, its variables keep all digits, and its results have no sides.</summary>
    public required bool IsOfRelease1 { get; init; }

    /// <summary>What the user should be told at the start: a drawn seed, a default stop, what <c>auto</c> chose.</summary>
    public required IReadOnlyList<string> Notices { get; init; }

    /// <summary><c>particles = "slots"</c>: the swarm is sized once, when the run first has slots.</summary>
    public required bool IsSizedAtStart { get; init; }

    /// <summary>Overrides for all that the reader had to decide, the points that it took from start files included.</summary>
    public required IReadOnlyList<string> Decisions { private get; init; }

    public required IReadOnlyList<string> StartFiles { private get; init; }

    /// <summary>The full path of the problem file, if it was read from this machine's disk.</summary>
    public string? Origin { get; init; }

    public ResultShape Shape => Setup.Shape;

    public Goal Goal => Setup.Goal;

    public SearchSpace Space => Setup.Space;

    public StopOptions Stop => Setup.Stop;

    /// <summary>Whether the swarm's size is an event in the journal. <see cref="Setup"/> then has the least size, which is the method's own.</summary>
    public bool FollowsSlots => IsSizedAtStart || Setup.IsElastic;

    /// <summary>
    /// Whether its outputs may be long series, which are read in full and not stored. A program that prints its outputs as JSON
    /// has always had them all stored, so that holds unless they are residuals.
    /// </summary>
    public bool HasSeries => Outputs.Count > 0 || Objective is { Residuals: not null } or { Kind: ObjectiveKind.Python };

    /// <summary>Whether the answer is the best single result. Under noise that is only luck, and a front has none.</summary>
    public bool AnswersWithRecord => Shape is { IsNoisy: false, HasSeveralGoals: false };

    /// <summary>How many events of its journal to read at once.</summary>
    public int PageSize => Math.Min(MostInPage, SwarmLimits.ItemsAtOnce(Setup.NumbersInResult));

    /// <summary>The source to store with a run. It leaves nothing to decide, so every silo and every later release reads the same run.</summary>
    public ProblemSource Pin()
    {
        var unneeded = StartFiles.Except([.. Objective.Files, .. Objective.Templates]).ToHashSet();
        string[] size = FollowsSlots ? [] : [$"swarm.particles={Setup.Particles}"];
        return Source with
        {
            Overrides = [DialectMark, .. Source.Overrides, .. Decisions, .. size, $"swarm.method={Setup.MethodName}"],
            Files = [.. Source.Files.Where(file => !unneeded.Contains(file.Path))],
        };
    }
}
