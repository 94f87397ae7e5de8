using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>goal</c> and <c>[goals]</c>.</summary>
internal static class GoalReader
{
    public static Goal ReadOne(TomlValue? setting) =>
        setting is null || setting.IsWord("minimise") || setting.IsWord("min") ? Goal.Minimize
        : setting.IsWord("maximise") || setting.IsWord("max") ? Goal.Maximize
        : Keyword.Parse<Goal>(setting.AsOneOf(Keyword.All<Goal>()))!.Value;

    public static List<NamedGoal> ReadSeveral(Section root, Section objective, FormulaReader formulas, Definitions definitions)
    {
        if (root["goals"] is not { } goals)
        {
            return [];
        }

        if (goals.Value is not Section { Entries: var entries })
        {
            throw goals.Expected("a table such as [goals] with mass = \"minimize\"", "; one goal is written goal = \"maximize\"");
        }

        if ((root["goal"] ?? objective["value"] ?? objective["residuals"]) is { } single)
        {
            throw single.Error("it doesn't go with [goals], which names each thing to optimize; a formula belongs under [derived]");
        }

        return entries.Count is >= ResultShape.FewestOfSeveralGoals and <= ResultShape.MostGoals
            ? [.. entries.Select(entry => new NamedGoal(entry.Key, ReadOne(entry.Value), FormulaOf(entry.Key, entry.Value, formulas, definitions)))]
            : throw goals.Error(
                $"it takes {ResultShape.FewestOfSeveralGoals} to {ResultShape.MostGoals} goals, but has {entries.Count}; "
                + (entries.Count > 1 ? "make constraints of some" : "for one, set goal at the top of the file and value under [objective]"));
    }

    private static Formula FormulaOf(string name, TomlValue setting, FormulaReader formulas, Definitions definitions)
    {
        var formula = formulas.Review(setting, setting.Check(() => definitions.Expand(new(new Syntax.Name(name))).Compile(formulas.Variables, formulas.Outputs)));
        return definitions.DerivedNames.Contains(name) || (formula.OutputNames.Count > 0 && !name.Contains('.'))
            ? formula
            : throw setting.Error($"a goal is an output or a derived value; give this one another name under [derived], as in goal_1 = {Overrides.Quote(name)}");
    }
}
