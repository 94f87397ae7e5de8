using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.TestFunctions;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[objective]</c>.</summary>
internal sealed class ObjectiveReader
{
    private readonly Section _section;
    private readonly ReadingLog _log;
    private readonly ObjectiveKind _kind;

    public ObjectiveReader(Section section, TomlValue? outputs, bool hasGoals, VariableTable variables, Definitions definitions, ReadingLog log)
    {
        (_section, _log) = (section.Allow(ProblemKeys.Objective), log);
        _kind = Enum.GetValues<ObjectiveKind>().Where(kind => section[KeyOf(kind)] is not null).ToArray() switch
        {
            [var kind] => kind,
            [] when section["residuals"] is not null || hasGoals => ObjectiveKind.Expression,
            [] => throw section.Place.Error($"[objective] needs one of {Wording.List(Enum.GetValues<ObjectiveKind>().Select(KeyOf))}"),
            var kinds => throw section.Require(KeyOf(kinds[1])).Place.Error($"[objective] takes only one of {string.Join(" and ", kinds.Select(KeyOf))}"),
        };
        AllowOnlyFor([ObjectiveKind.Command], section["templates"], section["stdin"], section["exit_codes"]);
        AllowOnlyFor([ObjectiveKind.Command], outputs?.AsSection().Entries.Count > 0 ? outputs : null);
        AllowOnlyFor([ObjectiveKind.Command, ObjectiveKind.Worker, ObjectiveKind.Assembly, ObjectiveKind.Python], section["files"], section["env"], section["cores"]);
        AllowOnlyFor([ObjectiveKind.Assembly], section["type"]);
        AllowOnlyFor([ObjectiveKind.Python], section["interpreter"]);
        Outputs = OutputReader.Read(outputs?.AsSection(), variables);
        KnownOutput[]? known = Main is null ? []
            : _kind is ObjectiveKind.Function or ObjectiveKind.Expression ? [new(ObjectiveSpec.ValueName)]
            : Outputs.Count > 0 ? [.. Outputs.Select(output => output.Known)]
            : null;
        Formulas = new FormulaReader(variables, definitions, known, log);
    }

    public IReadOnlyList<OutputSpec> Outputs { get; }

    /// <summary>For whatever may use this objective's outputs.</summary>
    public FormulaReader Formulas { get; }

    /// <summary>Null where residuals or goals over variables and data are all that there is.</summary>
    private TomlValue? Main => _section[KeyOf(_kind)];

    public ObjectiveSpec Read(Goal goal, IReadOnlyList<NamedGoal> goals, IFileSource files, PlaceholderCheck placeholders)
    {
        if (_section["residuals"] is not null && _section["value"] is { } value)
        {
            throw value.Error("it doesn't go with residuals, since the value is then the sum of their squares");
        }

        var isNoisy = _section["noisy"]?.AsBoolean() ?? false;
        if (isNoisy && _section["cache"] is { } cache && cache.AsBoolean())
        {
            throw cache.Error("it doesn't go with noisy = true, which must be able to evaluate a point again");
        }

        var spec = new ObjectiveSpec
        {
            Kind = _kind,
            Residuals = _section["residuals"] is { } residuals ? Formulas.ReadResiduals(residuals) : null,
            Value = goals is [var first, ..] ? first.Formula : _section["residuals"] is null ? ReadValue() : null,
            Goals = goals,
            ExitCodes = ReadExitCodes(),
            Timeout = _section["timeout"]?.AsDuration(),
            Retries = _section["retries"]?.AsCount(0, ProblemLimits.Retries) ?? 0,
            Outage = _section["outage"]?.AsDuration() ?? ObjectiveSpec.DefaultOutage,
            IsNoisy = isNoisy,
            Cache = _section["cache"]?.AsBoolean() ?? !isNoisy,
            Cores = _section["cores"]?.AsCount(1, ProblemLimits.Cores) ?? 1,
            MaxParallel = _section["max_parallel"]?.AsCount(1, SwarmLimits.Particles),
        };
        spec = _kind switch
        {
            ObjectiveKind.Function => spec with { Function = ReadFunction(Main!) },
            ObjectiveKind.Expression => spec with { Expression = Main?.Check(() => Formulas.Parse(Main).Compile(Formulas.Variables, outputs: [])) },
            _ => new ProgramReader(_section, files, placeholders, _log).Read(spec, Main!, Outputs),
        };
        if (goal == Goal.Minimize && (spec.Value ?? spec.Expression)?.Root is Syntax.Call { Function: var function } && SeriesFunctions.IsEfficiency(function))
        {
            _log.Notice($"warning: {function} is highest for the best fit, but the goal is to minimize. Write goal = \"maximize\" at the top of the file.");
        }

        return spec;
    }

    private static string KeyOf(ObjectiveKind kind) => kind.ToString().ToLowerInvariant();

    private void AllowOnlyFor(ObjectiveKind[] kinds, params TomlValue?[] settings)
    {
        if (!kinds.Contains(_kind) && settings.OfType<TomlValue>().FirstOrDefault() is { } setting)
        {
            throw setting.Error($"it goes with {string.Join(" or ", kinds.Select(KeyOf))}, but the objective is given by {(Main is null ? "formulas alone" : KeyOf(_kind))}");
        }
    }

    private string ReadFunction(TomlValue setting)
    {
        if (Formulas.Variables.FirstOrDefault(variable => variable.Choices is not null && variable.Variable.Kind != VariableKind.Boolean) is { } choice)
        {
            throw setting.Error($"a built-in function takes plain numbers, and {Wording.Quote(choice.Name)} is taken from a list; use an expression");
        }

        var name = setting.AsText().Trim().ToLowerInvariant();
        if (!name.StartsWith("bbob", StringComparison.Ordinal))
        {
            name = setting.AsOneOf([.. BuiltInFunctions.Names.Union(["bbob:F:I"])]);
        }

        setting.Check(() => BuiltInFunctions.Create(name, Formulas.Variables.Columns.Count));
        return name;
    }

    private Formula? ReadValue() => _section["value"] is { } value ? Formulas.ReadNumber(value) : Outputs switch
    {
        [] => null,
        _ when Formulas.Outputs!.Contains(new(ObjectiveSpec.ValueName, OutputShape.LastMatch)) => null,
        [{ Known.IsSeries: false } only] => new Expression(new Syntax.Name(only.Name)).Compile(Formulas.Variables, Formulas.Outputs),
        _ => throw _section.Place.Error($"objective.value is missing: it says what to optimize of the outputs {Wording.List(Outputs.Select(output => output.Name))}"),
    };

    private int[]? ReadExitCodes() => _section["exit_codes"] switch
    {
        null => [0],
        { Value: string } any => any.IsWord("any") ? null : throw any.Expected("\"any\" or an array such as [0, 1]"),
        { Value: List<TomlValue> { Count: 0 } } none => throw none.Error("it lists no code, so nothing could succeed"),

        // Windows writes the code of a crash unsigned, as in 0xC0000005.
        var codes => [.. codes.AsList().Select(code => unchecked((int)code.AsWhole(int.MinValue, uint.MaxValue)))],
    };
}
