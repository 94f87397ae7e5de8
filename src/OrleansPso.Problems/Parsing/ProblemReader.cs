using System.Security.Cryptography;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Parsing.Starts;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing;

/// <summary>Reads a whole problem: the same way from the user's disk and from a stored run.</summary>
internal static class ProblemReader
{
    /// <summary>Drawn seeds are short enough to type again.</summary>
    private const int SeedLimit = 1_000_000_000;

    private const int DrawsThatMeanNoise = 10;

    public static Problem Read(ProblemSource source, IFileSource files, string? origin, bool isOfRelease1, ReadingLog log)
    {
        var root = TomlReader.Read(source.Text, source.FileName);
        foreach (var assignment in source.Overrides)
        {
            Overrides.Apply(root, assignment);
        }

        root.Allow(ProblemKeys.Top);
        var (swarmSection, stopSection) = (root["swarm"]?.AsSection(ProblemKeys.Swarm), root["stop"]?.AsSection(ProblemKeys.Stop));
        var (goal, swarm) = (GoalReader.ReadOne(root["goal"]), SwarmReader.Read(swarmSection));
        var seed = ReadSeed(root["seed"], swarm.Mode, log);
        var defined = new DefinitionsReader(root, files, log);
        var variables = VariableReader.Read(RequireTable(root, "variables", "x = { min = -5, max = 5 }"), defined.Definitions);
        var templates = new TemplateParser(variables, defined.Definitions, namesOnly: isOfRelease1);
        var placeholders = new PlaceholderCheck(variables, templates, log);

        // Goals that are formulas of the variables need nothing else.
        var objectiveSection = root["objective"] is null && root["goals"] is { } several ? new("objective", several.Place) : RequireTable(root, "objective", "expression = \"x^2\"");
        var objectiveReader = new ObjectiveReader(objectiveSection, root["outputs"], hasGoals: root["goals"] is not null, variables, defined.Definitions, log);
        var derived = defined.Compile(objectiveReader.Formulas);
        var goals = GoalReader.ReadSeveral(root, objectiveSection, objectiveReader.Formulas, defined.Definitions);
        goal = goals is [var first, ..] ? first.Goal : goal;
        var objective = objectiveReader.Read(goal, goals, files, placeholders);
        var constraints = new ConstraintReader(objectiveReader.Formulas, log).Read(root["constraints"]?.AsSection());

        // Rounding moves no variable within a point, so the formulas stay valid.
        variables = isOfRelease1 ? variables : Rounding.Apply(variables, placeholders.Found, objective, files, log);
        var stop = StopReader.Read(stopSection, variables.Columns.Count, objective.IsCheap, log);
        objective = WithEvidentNoise(objective, objectiveSection, variables.Space, swarm, stop, log);
        if (objective is { IsNoisy: true, Kind: ObjectiveKind.Worker })
        {
            log.Notice($"Each worker gets its own PSO_SEED when it starts. Workers that share a fixed seed repeat each other's draws, which makes the interval too narrow.");
        }

        // How many rows of an export to take depends on the size of the swarm.
        var setup = CreateSetup([]);
        var starts = new StartReader(variables, goal, files, log);
        setup = root["start"] is { } start ? CreateSetup(starts.Read(start, setup.Particles)) : setup;

        return new Problem
        {
            Source = source with { Overrides = [.. source.Overrides], Files = files.Files },
            Origin = origin,
            Setup = setup,
            Variables = variables,
            Objective = objective,
            Outputs = OutputReader.WithUsedColumns(objectiveReader.Outputs, objectiveReader.Formulas.UsedOutputs, root["outputs"]?.AsSection()),
            Constraints = constraints,
            Derived = derived,
            Templates = templates,
            ScoringKey = ScoringKeyOf(root, objectiveSection, [.. defined.DataFiles]),
            IsOfRelease1 = isOfRelease1,
            Notices = [.. log.Notices, .. setup.Notices],
            IsSizedAtStart = SwarmReader.IsSizedAtStart(swarmSection),
            Decisions = log.Pins,
            StartFiles = [.. starts.FilesRead.Except(defined.DataFiles.Select(file => file.Path))],
        };

        SwarmSetup CreateSetup(IReadOnlyList<double[]> points)
        {
            try
            {
                var shape = ResultShape.Of(goal, goals.ConvertAll(each => each.Goal)) with
                {
                    Constraints = constraints.OverOutputsCount,
                    HasResiduals = objective.Residuals is not null,
                    IsNoisy = objective.IsNoisy,
                };
                return MethodCatalog.CreateSetup(variables.Space, swarm, stop, shape, seed, points, constraints.OverVariables, objective.Cache);
            }
            catch (ArgumentException refusal)
            {
                throw PlaceOf(root, Setting.KeyOf(refusal) ?? "swarm").Error(refusal.Message);
            }
        }
    }

    private static Lazy<string> ScoringKeyOf(Section root, Section objective, ProblemFile[] data)
    {
        TomlValue?[] settings = [objective["value"], objective["residuals"], root["goals"], root["derived"], root["data"], root["constraints"]];
        return new(() => string.Join('\n', settings.Select(setting => setting?.Flatten()).Concat(data.Select(file => Convert.ToHexString(SHA256.HashData(file.Content))))));
    }

    private static Section RequireTable(Section root, string name, string example) =>
        root[name]?.AsSection() ?? throw root.Place.Error($"the table [{name}] is missing; it holds, for example, {example}");

    /// <summary>Without a cache, a budget many times the number of points can only be meant for averaging.</summary>
    private static ObjectiveSpec WithEvidentNoise(ObjectiveSpec objective, Section section, SearchSpace space, SwarmOptions swarm, StopOptions stop, ReadingLog log)
    {
        var repeatsEveryPoint = !objective.Cache && stop.Evaluations >= DrawsThatMeanNoise * space.Cardinality;
        if (!repeatsEveryPoint || section["noisy"] is not null || swarm.Method != Method.Auto || objective is { IsCheap: true } or { Goals.Count: > 0 })
        {
            return objective;
        }

        log.Notice($"With cache = false, {stop.Evaluations:N0} evaluations repeat each of the {space.Cardinality:N0} points, so the run takes the objective for noisy and compares means, not single draws. Set noisy = true or false under [objective] to say so yourself.");
        log.Pin($"objective.noisy=true");
        return objective with { IsNoisy = true };
    }

    private static long ReadSeed(TomlValue? setting, SwarmMode mode, ReadingLog log)
    {
        if (setting is not null)
        {
            return setting.Value as long? ?? setting.AsWhole(0);
        }

        var seed = Random.Shared.Next(1, SeedLimit);
        log.Notice($"No seed is given, so one was drawn: seed = {seed} repeats {(mode == SwarmMode.Sync ? "this run" : "the first points, but not a whole async run")}.");
        log.Pin($"seed={seed}");
        return seed;
    }

    /// <summary>Where a dotted key is written, or else the nearest table above it.</summary>
    private static Place PlaceOf(Section section, string key) => key.Split('.', 2) switch
    {
        [var head, var tail] when section[head]?.Value is Section inner => PlaceOf(inner, tail),
        var parts => section[parts[0]]?.Place ?? section.Place,
    };
}
