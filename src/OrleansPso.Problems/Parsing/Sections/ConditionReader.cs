using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads the <c>when</c> of each variable that has one. A condition may name any other variable, in any order.</summary>
internal static class ConditionReader
{
    public static VariableTable Apply(Section section, VariableTable variables, Definitions definitions)
    {
        var conditions = new Dictionary<string, (TomlValue Setting, Expression Expression)>();
        foreach (var (name, entry) in section.Entries)
        {
            if ((entry.Value as Section)?["when"] is { } when)
            {
                conditions[name] = (when, when.Check(() => definitions.Parse(when.AsText())));
            }
        }

        var depths = new Dictionary<string, int>();
        return conditions.Count == 0 ? variables : new([.. variables.Select(WithCondition)]);

        ProblemVariable WithCondition(ProblemVariable variable) => conditions.TryGetValue(variable.Name, out var when)
            ? variable with { Variable = variable.Variable.When(when.Setting.Check(() => Compile(when.Expression.Root, variables)), DepthOf(variable.Name, [])) }
            : variable;

        int DepthOf(string name, string[] dependents)
        {
            if (depths.TryGetValue(name, out var known) || !conditions.TryGetValue(name, out var when))
            {
                return known;
            }

            if (dependents.Contains(name))
            {
                throw when.Setting.Error($"a variable can't depend on itself: {string.Join(" needs ", dependents.SkipWhile(other => other != name).Append(name))}");
            }

            return depths[name] = dependents.Length < ProblemLimits.Nesting
                ? 1 + when.Expression.Names.Select(other => DepthOf(other, [.. dependents, name])).DefaultIfEmpty().Max()
                : throw when.Setting.Error($"conditions may depend on each other at most {ProblemLimits.Nesting} deep");
        }
    }

    /// <summary>A comparison with an inactive variable is undefined. That must not undo the other side of an <c>or</c>.</summary>
    private static Func<ReadOnlySpan<double>, bool> Compile(Syntax node, VariableTable variables)
    {
        if (node is not Syntax.Chain { Operators: ["||" or "&&", ..] } chain)
        {
            var formula = new Expression(node).Compile(variables, outputs: []);
            return point => Math.Abs(formula.Evaluate(point)) > 0;
        }

        var (parts, needsAll) = (chain.Operands.Select(operand => Compile(operand, variables)).ToArray(), chain.Operators[0] == "&&");
        return point =>
        {
            foreach (var part in parts)
            {
                if (part(point) != needsAll)
                {
                    return !needsAll;
                }
            }

            return needsAll;
        };
    }
}
