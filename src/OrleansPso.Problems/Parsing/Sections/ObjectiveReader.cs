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
    private readonly VariableTable _variables;
    private readonly ReadingLog _log;
    private readonly ObjectiveKind _kind;
    private readonly TomlValue _main;

    public ObjectiveReader(Section section, TomlValue? outputs, VariableTable variables, ReadingLog log)
    {
        (_section, _variables, _log) = (section.Allow(ProblemKeys.Objective), variables, log);
        _kind = Enum.GetValues<ObjectiveKind>().Where(kind => section[KeyOf(kind)] is not null).ToArray() switch
        {
            [var kind] => kind,
            [] => throw section.Place.Error($"[objective] needs one of {Wording.List(Enum.GetValues<ObjectiveKind>().Select(KeyOf))}"),
            var kinds => throw section.Require(KeyOf(kinds[1])).Place.Error($"[objective] takes only one of {string.Join(" and ", kinds.Select(KeyOf))}"),
        };
        _main = section.Require(KeyOf(_kind));

        AllowOnlyFor([ObjectiveKind.Command], section["templates"], section["stdin"], section["exit_codes"]);
        AllowOnlyFor([ObjectiveKind.Command], outputs?.AsSection().Entries.Count > 0 ? outputs : null);
        AllowOnlyFor([ObjectiveKind.Command, ObjectiveKind.Worker, ObjectiveKind.Assembly], section["files"], section["env"]);
        AllowOnlyFor([ObjectiveKind.Assembly], section["type"]);
        Outputs = OutputReader.Read(outputs?.AsSection(), variables);
        OutputNames = _kind is ObjectiveKind.Function or ObjectiveKind.Expression ? [ObjectiveSpec.ValueName]
            : Outputs.Count > 0 ? Outputs.Select(output => output.Name).ToHashSet()
            : null;
    }

    public IReadOnlyList<OutputSpec> Outputs { get; }

    /// <summary>The outputs that <c>value</c> and constraints may use, or null where only the program knows them.</summary>
    public IReadOnlyCollection<string>? OutputNames { get; }

    public ObjectiveSpec Read(IFileSource files)
    {
        var spec = new ObjectiveSpec
        {
            Kind = _kind,
            Value = ReadValue(),
            ExitCodes = ReadExitCodes(),
            Timeout = _section["timeout"]?.AsDuration(),
            Retries = _section["retries"]?.AsCount(0, ProblemLimits.Retries) ?? 0,
            Outage = _section["outage"]?.AsDuration() ?? ObjectiveSpec.DefaultOutage,
            Cache = _section["cache"]?.AsBoolean() ?? true,
            MaxParallel = _section["max_parallel"]?.AsCount(1, SwarmLimits.Particles),
        };
        return _kind switch
        {
            ObjectiveKind.Function => spec with { Function = ReadFunction() },
            ObjectiveKind.Expression => spec with { Expression = Compile(_main, outputs: []) },
            _ => new ProgramReader(_section, _variables, files, _log).Read(spec, _main, Outputs),
        };
    }

    private static string KeyOf(ObjectiveKind kind) => kind.ToString().ToLowerInvariant();

    private void AllowOnlyFor(ObjectiveKind[] kinds, params TomlValue?[] settings)
    {
        if (!kinds.Contains(_kind) && settings.OfType<TomlValue>().FirstOrDefault() is { } setting)
        {
            throw setting.Error($"it goes with {string.Join(" or ", kinds.Select(KeyOf))}, but the objective is given by {KeyOf(_kind)}");
        }
    }

    private string ReadFunction()
    {
        if (_variables.FirstOrDefault(variable => variable.Choices is not null && variable.Variable.Kind != VariableKind.Boolean) is { } choice)
        {
            throw _main.Error($"a built-in function takes plain numbers, and {Wording.Quote(choice.Name)} is taken from a list; use an expression");
        }

        var name = _main.AsText().Trim().ToLowerInvariant();
        if (!name.StartsWith("bbob", StringComparison.Ordinal))
        {
            name = _main.AsOneOf([.. BuiltInFunctions.Names.Union(["bbob:F:I"])]);
        }

        _main.Check(() => BuiltInFunctions.Create(name, _variables.Columns.Count));
        return name;
    }

    private Formula Compile(TomlValue setting, IReadOnlyCollection<string>? outputs)
    {
        var formula = setting.Check(() => Expression.Parse(setting.AsText()).Compile(_variables, outputs));
        _log.NoteLikelyTypos(setting, formula, _variables, outputs);
        return formula;
    }

    private Formula? ReadValue() => _section["value"] is { } value ? Compile(value, OutputNames) : Outputs switch
    {
        [] => null,
        _ when OutputNames!.Contains(ObjectiveSpec.ValueName) => null,
        [var only] => new Expression(new Syntax.Name(only.Name)).Compile(_variables, OutputNames),
        _ => throw _section.Place.Error($"objective.value is missing: it says what to optimize of the outputs {Wording.List(OutputNames!)}"),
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
