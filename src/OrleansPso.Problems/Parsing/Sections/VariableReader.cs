using OrleansPso.Core.Space;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[variables]</c>.</summary>
internal static class VariableReader
{
    private const string Forms = "write { min = 0, max = 1 } for a range, or { choices = [...] } for a list";
    private const string StepsOnLogScale = "steps are even, so they don't go with a log scale; list them as values = [...] instead";

    /// <summary>The keys that each type takes, beside <c>type</c>, <c>size</c> and <c>when</c>.</summary>
    public static IReadOnlyDictionary<string, string[]> Types { get; } = new Dictionary<string, string[]>
    {
        ["real"] = ["min", "max", "scale", "step"],
        ["integer"] = ["min", "max", "scale", "step"],
        ["choice"] = ["choices"],
        ["ordered"] = ["values"],
        ["boolean"] = [],
        ["permutation"] = [],
        ["fixed"] = ["value"],
    };

    public static VariableTable Read(Section section, Definitions definitions)
    {
        var variables = section.Entries.Select(entry => Read(entry.Key, entry.Value)).ToList();
        return ConditionReader.Apply(section, section.Place.Check(() => new VariableTable(variables)), definitions);
    }

    private static ProblemVariable Read(string name, TomlValue setting)
    {
        if (name.Length == 0 || name != name.Trim() || name.Any(c => c is '[' or ']' || char.IsControl(c)))
        {
            throw setting.Place.Error($"{Wording.Quote(name)} can't be a variable's name: use letters, digits and '_'; size = N makes an array");
        }

        return setting.Place.Check(() => setting.Value switch
        {
            Section table => Read(name, table.Allow(ProblemKeys.Variable)),
            List<TomlValue> => throw setting.Expected("a table or a fixed value", $"; {Forms}"),
            _ => Fixed(name, setting),
        });
    }

    private static ProblemVariable Read(string name, Section table)
    {
        var type = table["type"]?.AsOneOf([.. Types.Keys]) ?? TypeOf(table);
        if (ProblemKeys.Variable.Except(["type", "size", "when", .. Types[type]]).Select(key => table[key]).FirstOrDefault(extra => extra is not null) is { } extra)
        {
            var hint = table["value"] is null ? "" : "; value fixes a variable, and a first guess goes in [[start]]";
            throw extra.Error($"it doesn't apply to a variable of type {type}{hint}");
        }

        if (type == "permutation")
        {
            return new(Variable.Permutation(name, table.Require("size").AsCount(1, SpaceLimits.Dimensions)), IsWhole: true);
        }

        if (table["min"]?.Value is List<TomlValue> || table["max"]?.Value is List<TomlValue>)
        {
            return Elements(name, table, type == "real" ? Real : Integer);
        }

        var scalar = type switch
        {
            "real" => Real(name, table, RequireMin(table), table.Require("max")),
            "integer" => Integer(name, table, table.Require("min"), table.Require("max")),
            "choice" => Choices(name, table.Require("choices")),
            "ordered" => Ordered(name, table.Require("values")),
            "boolean" => new(Variable.Boolean(name), [Choice.False, Choice.True]),
            _ => Fixed(name, table.Require("value")),
        };
        return table["size"] is { } size ? scalar with { Variable = scalar.Variable.Array(size.AsCount(1, SpaceLimits.Dimensions)) } : scalar;
    }

    private static string TypeOf(Section table) =>
        table["choices"] is not null ? "choice" : table["values"] is not null ? "ordered" : table["value"] is not null ? "fixed" : "real";

    private static TomlValue RequireMin(Section table) => table.Require("min", $"; {Forms}");

    private static bool IsLog(Section table) => table["scale"]?.AsOneOf(ProblemKeys.Scales) == "log";

    /// <summary>An array with bounds for each element. A bound that is one number goes for them all.</summary>
    private static ProblemVariable Elements(string name, Section table, Func<string, Section, TomlValue, TomlValue, ProblemVariable> read)
    {
        TomlValue[] bounds = [RequireMin(table), table.Require("max")];
        var size = table["size"]?.AsCount(1, SpaceLimits.Dimensions) ?? bounds.First(bound => bound.Value is List<TomlValue>).AsList().Count;
        if (bounds.FirstOrDefault(bound => bound.Value is List<TomlValue> list && list.Count != size) is { } uneven)
        {
            throw uneven.Error($"it has {uneven.AsList().Count} bounds, but the array has {size} elements");
        }

        var elements = Enumerable.Range(0, size).Select(i => read($"{name}[{i}]", table, At(bounds[0], i), At(bounds[1], i))).ToList();
        return new(Variable.ArrayOf(name, elements.Select(element => element.Variable)), IsWhole: elements.TrueForAll(element => element.IsWhole));

        static TomlValue At(TomlValue bound, int i) => bound.Value is List<TomlValue> list ? list[i] : bound;
    }

    private static ProblemVariable Real(string name, Section table, TomlValue min, TomlValue upper)
    {
        var (max, isLog) = (upper.AsNumber(), IsLog(table));
        if (table["step"] is not { } step)
        {
            return new(isLog ? Variable.Log(name, min.AsNumber(), max) : Variable.Real(name, min.AsNumber(), max));
        }

        var isWhole = table["type"] is null && min.Value is long && step.Value is long && Math.Abs(max) <= SpaceLimits.WholeNumber;
        return isLog
            ? throw step.Error(StepsOnLogScale)
            : new(Variable.Stepped(name, min.AsNumber(), max, step.AsNumber()), IsWhole: isWhole);
    }

    private static ProblemVariable Integer(string name, Section table, TomlValue lower, TomlValue upper)
    {
        var (min, max) = (Bound(lower), Bound(upper));
        var step = table["step"]?.AsWhole(1, SpaceLimits.WholeNumber) ?? 1;
        var variable = (IsLog(table), step) switch
        {
            (false, 1) => Variable.Integer(name, min, max),
            (true, 1) => Variable.LogInteger(name, min, max),
            (false, _) => Variable.Stepped(name, min, max, step),
            _ => throw table["step"]!.Error(StepsOnLogScale),
        };
        return new(variable, IsWhole: true);

        static long Bound(TomlValue bound) => bound.AsWhole(-SpaceLimits.WholeNumber, SpaceLimits.WholeNumber);
    }

    private static ProblemVariable Choices(string name, TomlValue setting)
    {
        var items = setting.Value as List<TomlValue> ?? throw setting.Expected("an array such as [\"steel\", \"brass\"]");
        var seen = new HashSet<string>();
        return items.Find(item => !seen.Add(ChoiceOf(item).Text)) is { } repeated
            ? throw repeated.Error($"{repeated} is listed twice")
            : new(Variable.Choice(name, items.Count), items.ConvertAll(ChoiceOf));
    }

    /// <summary>Numbers are ordered by their size, and anything else as it is listed. A point holds a place in that order.</summary>
    private static ProblemVariable Ordered(string name, TomlValue setting)
    {
        var listed = setting.Value is List<TomlValue> { Count: > 0 } ? Choices(name, setting).Choices! : throw setting.Expected("an array such as [25, 32, 40]");
        return new(Variable.Integer(name, 0, listed.Count - 1), listed.Any(choice => choice.IsText) ? listed : [.. listed.OrderBy(choice => choice.Number)]);
    }

    private static ProblemVariable Fixed(string name, TomlValue setting) => setting.Value switch
    {
        double => new(Variable.Fixed(name, setting.AsNumber())),
        long whole and >= -SpaceLimits.WholeNumber and <= SpaceLimits.WholeNumber => new(Variable.Fixed(name, whole), IsWhole: true),
        _ => new(Variable.Fixed(name, 0), [ChoiceOf(setting)]),
    };

    private static Choice ChoiceOf(TomlValue setting) => setting.Value switch
    {
        string text when !text.Contains('\0') => Choice.Of(text),
        bool boolean => Choice.Of(boolean),
        long whole => Choice.Of(whole),
        double => Choice.Of(setting.AsNumber()),
        _ => throw setting.Expected("text, a number or a boolean"),
    };
}
