using static OrleansPso.Server.Tests.NamedNumbers;

namespace OrleansPso.Server.Tests;

/// <summary>The kinds of variable, and <c>when</c>.</summary>
internal static class VariableFeatures
{
    private const string Discrete = "discrete variables";

    private static readonly DrawnVariable Real = new("x", "min = -5, max = 5", -5, 5, ["1.5", "-5", "0"]);

    public static Feature[] All { get; } =
    [
        Kind("real", 0.6, Real),
        Kind("log", 0.25, new("ohms", "min = 0.1, max = 100, scale = 'log'", 0.1, 100, ["47", "0.1"])),
        Kind("stepped", 0.2, new("plate", "min = 0.1, max = 2.1, step = 0.1", 0.1, 2.1, ["0.3", "2.1"]) { Allows = value => value[0] == Math.Round(value[0], 1) }, Discrete),
        Kind("integer", 0.25, new("teeth", "type = 'integer', min = -3, max = 12", -3, 12, ["0", "7"]) { Allows = value => double.IsInteger(value[0]) }, Discrete),
        Kind("ordered", 0.1, new("pipe", "values = [25, 32, 40, 50]", 25, 50, ["32", "50"]) { Allows = value => value[0] is 25 or 32 or 40 or 50 }, Discrete),
        Kind("choice", 0.2, new("metal", "choices = ['steel', 'brass', 'tin']", 0, 2, ["'brass'", "'tin'"]) { Term = "((metal == \"brass\") + 2 * (metal == \"tin\"))" }, Discrete),
        Kind("boolean", 0.2, new("vent", "type = 'boolean'", 0, 1, ["true", "false"]), Discrete),
        Kind("array", 0.25, new("w", "min = 0, max = 2, size = 3", 0, 2, ["[0.5, 1, 1.5]", "[2, 0, 1]"]) { Term = "w[0]" }),
        Kind("permutation", 0.12, new("tour", "type = 'permutation', size = 4", 0, 3, ["[2, 0, 3, 1]"]) { Term = "tour[0]", Allows = value => value.Order().SequenceEqual([0, 1, 2, 3]) }, Discrete),
        Kind("fixed", 0.15, new("gravity", "value = 9.81", 9.81, 9.81, ["9.81"])),
        Kind("real alone", 1, Real) with { Suits = draw => draw.Variables.Count == 0 },
        new("when", 0.3, AddCondition) { Main = "when", Suits = draw => draw.Variables.Count > 1 },
    ];

    private static Feature Kind(string name, double chance, DrawnVariable variable, string? main = null) =>
        new(name, chance, (draw, _) => draw.Variables.Add(variable)) { Main = main };

    private static void AddCondition(ProblemDraw draw, Random random)
    {
        var place = random.Next(draw.Variables.Count);
        var dependent = draw.Variables[place];
        var deciding = random.Pick(draw.Variables.FindAll(variable => variable != dependent));
        var middle = (deciding.Min + deciding.Max) / 2;
        draw.Variables[place] = dependent with
        {
            Definition = $"{dependent.Definition}, when = '{deciding.Term} >= {Text(middle)}'",
            IsActive = variables => variables[deciding.Name][0] >= middle,
        };
    }
}
