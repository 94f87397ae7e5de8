using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Core.Analysis;
using OrleansPso.Problems.Text;

namespace OrleansPso.Cli.Display;

/// <summary>An explanation for the terminal. Numbers are rounded for a glance; its JSON has every digit.</summary>
internal static class ExplanationView
{
    private const string Blocks = "▁▂▃▄▅▆▇█";
    private const int MostRows = 30;
    private const double StrongCorrelation = 0.9;

    public static string Of(string run, Findings findings)
    {
        IEnumerable<IEnumerable<string>> parts =
        [
            [$"Run '{run}', from {Phrases.Count(findings.Results, "result")}."],
            .. findings.Goals.Select(goal => Importance(goal.Key, goal.Value)),
            Leeway(findings.Leeway), Restraints(findings.Restraints), Designs(findings.Designs), Errors(findings.Fit), findings.Notes,
        ];
        return string.Join("\n\n", parts.Where(part => part.Any()).Select(part => string.Join('\n', part)));
    }

    private static IEnumerable<string> Importance(string goal, Influence influence)
    {
        // One height for all, so that a variable without effect looks flat.
        var height = influence.Effects.Values.Max(effect => effect.Y.Max() - effect.Y.Min());
        return
        [
            .. Table($"What mattered to {(goal == "value" ? "the value" : goal)}:", ["variable", "share", "effect"], influence.Importance.Select(each => Row(each.Key, each.Value, influence.Effects[each.Key]))),
            $"  The model behind this predicts {influence.Model.RSquared:0%} of the variation in {influence.Model.HeldOut} held-out results{(influence.Model.Logarithmic ? ", on a log scale" : "")}.",
        ];

        string[] Row(string name, double share, Influence.Effect effect) =>
        [
            name, $"{share:0.0%}",
            effect.Scale == "choice"
                ? string.Join(", ", effect.X.Zip(effect.Y, (choice, mean) => $"{Rough(choice)}: {mean:g4}"))
                : $"{string.Concat(effect.Y.Select(y => Blocks[height > 0 ? (int)Math.Round((y - effect.Y.Min()) / height * (Blocks.Length - 1)) : 0]))}  from {Rough(effect.X[0])} to {Rough(effect.X[^1])}",
        ];
    }

    private static IEnumerable<string> Leeway(Leeway? leeway) => leeway is null ? [] : Table(
        $"How far each variable may move alone, before the value is worse by {leeway.Worsening:g2}:",
        ["variable", "down to", "up to"],
        leeway.Variables.Select(each => (string[])[each.Key, End(each.Value.Low, each.Value.LowLimit), End(each.Value.High, each.Value.HighLimit)]));

    private static string End(JsonNode value, string limit) => Rough(value) + limit switch { "value" => "", "results" => " (at least)", _ => $" ({limit})" };

    private static IEnumerable<string> Restraints(Restraints? restraints) => restraints is null ? []
        : restraints.Bounds.Select(bound => $"the {bound.Value} bound of {bound.Key}").Concat(restraints.Constraints.Select(name => $"the constraint {name}")).ToList() is [_, ..] all
            ? [$"What holds the best back: {Wording.List(all)}."]
            : ["No bound or constraint holds the best back."];

    private static IEnumerable<string> Designs(List<Design> designs) => designs.Count < 2 ? [] : Table(
        "The best designs that really differ:",
        ["", .. designs.Select((_, place) => place == 0 ? "best" : $"{place + 1}")],
        [
            .. designs[0].Goals.Keys.Select(goal => (string[])[goal, .. designs.Select(design => $"{design.Goals[goal]:g6}")]),
            .. designs.SelectMany(design => design.Variables.Keys).Distinct()
                .Select(name => (string[])[name, .. designs.Select(design => design.Variables.TryGetValue(name, out var value) ? Rough(value) : "-")]),
        ]);

    private static IEnumerable<string> Errors(FitErrors? fit) => fit is null ? [] : Table(
        "How well the data pin each parameter down:",
        ["parameter", "standard error", "strong correlations"],
        fit.StandardErrors.Select(each => (string[])
        [
            each.Key, each.Value is { } error ? $"{error:g3}" : "open",
            string.Join(", ", fit.Correlations[each.Key].Where(other => other.Key != each.Key && Math.Abs(other.Value) >= StrongCorrelation).Select(other => $"{other.Key} {other.Value:0.000}")),
        ]));

    private static IEnumerable<string> Table(string heading, string[] columns, IEnumerable<string[]> rows) => rows.ToList() is [_, ..] all
        ? [heading, Phrases.Indent(Phrases.Table([columns, .. all.Take(MostRows)])), .. all.Count > MostRows ? [$"  --json has the other {all.Count - MostRows:N0}."] : (string[])[]]
        : [];

    private static string Rough(JsonNode value) => value.GetValueKind() == JsonValueKind.Number && !double.IsInteger((double)value) ? $"{(double)value:g6}" : value.ToString();
}
