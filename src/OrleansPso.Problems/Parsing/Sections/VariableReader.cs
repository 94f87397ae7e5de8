using OrleansPso.Core.Space;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[variables]</c>.</summary>
internal static class VariableReader
{
    private const string Forms = "write { min = 0, max = 1 } for a range, or { choices = [...] } for a list";

    /// <summary>The keys that each type takes, beside <c>type</c> and <c>size</c>.</summary>
    public static IReadOnlyDictionary<string, string[]> Types { get; } = new Dictionary<string, string[]>
    {
        ["real"] = ["min", "max", "scale", "step"],
        ["integer"] = ["min", "max", "step"],
        ["choice"] = ["choices"],
        ["boolean"] = [],
        ["permutation"] = [],
        ["fixed"] = ["value"],
    };

    public static VariableTable Read(Section section)
    {
        var variables = section.Entries.Select(entry => Read(entry.Key, entry.Value)).ToList();
        return section.Place.Check(() => new VariableTable(variables));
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
        var type = table["type"]?.AsOneOf([.. Types.Keys]) ?? (table["choices"] is not null ? "choice" : table["value"] is not null ? "fixed" : "real");
        if (ProblemKeys.Variable.Except(["type", "size", .. Types[type]]).Select(key => table[key]).FirstOrDefault(extra => extra is not null) is { } extra)
        {
            var hint = table["value"] is null ? "" : "; value fixes a variable, and a first guess goes in [[start]]";
            throw extra.Error($"it doesn't apply to a variable of type {type}{hint}");
        }

        if (type == "permutation")
        {
            return new(Variable.Permutation(name, table.Require("size").AsCount(1, SpaceLimits.Dimensions)), IsWhole: true);
        }

        var scalar = type switch
        {
            "real" => Real(name, table),
            "integer" => Integer(name, table),
            "choice" => Choices(name, table.Require("choices")),
            "boolean" => new(Variable.Boolean(name), [Choice.False, Choice.True]),
            _ => Fixed(name, table.Require("value")),
        };
        return table["size"] is { } size ? scalar with { Variable = scalar.Variable.Array(size.AsCount(1, SpaceLimits.Dimensions)) } : scalar;
    }

    private static ProblemVariable Real(string name, Section table)
    {
        var (min, max) = (table.Require("min", $"; {Forms}"), table.Require("max").AsNumber());
        var isLog = table["scale"]?.AsOneOf(ProblemKeys.Scales) == "log";
        if (table["step"] is not { } step)
        {
            return new(isLog ? Variable.Log(name, min.AsNumber(), max) : Variable.Real(name, min.AsNumber(), max));
        }

        var isWhole = table["type"] is null && min.Value is long && step.Value is long && Math.Abs(max) <= SpaceLimits.WholeNumber;
        return isLog
            ? throw step.Error("steps are even, so they don't go with a log scale; list the values as choices instead")
            : new(Variable.Stepped(name, min.AsNumber(), max, step.AsNumber()), IsWhole: isWhole);
    }

    private static ProblemVariable Integer(string name, Section table)
    {
        var (min, max) = (Bound("min"), Bound("max"));
        var step = table["step"]?.AsWhole(1, SpaceLimits.WholeNumber) ?? 1;
        return new(step == 1 ? Variable.Integer(name, min, max) : Variable.Stepped(name, min, max, step), IsWhole: true);

        long Bound(string key) => table.Require(key).AsWhole(-SpaceLimits.WholeNumber, SpaceLimits.WholeNumber);
    }

    private static ProblemVariable Choices(string name, TomlValue setting)
    {
        var items = setting.Value as List<TomlValue> ?? throw setting.Expected("an array such as [\"steel\", \"brass\"]");
        var seen = new HashSet<string>();
        return items.Find(item => !seen.Add(ChoiceOf(item).Text)) is { } repeated
            ? throw repeated.Error($"{repeated} is listed twice")
            : new(Variable.Choice(name, items.Count), items.ConvertAll(ChoiceOf));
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
