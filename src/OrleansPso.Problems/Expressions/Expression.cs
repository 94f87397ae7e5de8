using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Expressions;

/// <summary>A parsed expression, whose names don't mean anything yet.</summary>
internal sealed class Expression
{
    public Expression(Syntax root)
    {
        Root = root;
        var names = new List<string>();
        Collect(root, names, depth: 0);
        Names = [.. names.Distinct()];
    }

    public Syntax Root { get; }

    /// <summary>The variables, outputs and constants that it mentions.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <exception cref="ExpressionException">It is malformed or too large.</exception>
    public static Expression Parse(string text) => text.Length <= ProblemLimits.ExpressionLength
        ? new Expression(ExpressionGrammar.Parse(PlainSymbols(text)))
        : throw new ExpressionException($"it has {Wording.Count(text.Length)} characters, and the limit is {Wording.Count(ProblemLimits.ExpressionLength)}");

    /// <summary>Gives the names their meaning.</summary>
    /// <param name="variables">The problem's variables.</param>
    /// <param name="outputs">The outputs that exist, or null where only the program knows: then any other name is one.</param>
    /// <exception cref="ExpressionException">A name is unknown, or the parts don't fit together.</exception>
    public Formula Compile(VariableTable variables, IReadOnlyList<KnownOutput>? outputs) => new(this, variables, outputs);

    /// <summary>Whether a text has only letters, digits and '_'.</summary>
    public static bool IsWord(string text) => text.All(c => char.IsLetterOrDigit(c) || c == '_');

    public static string DescribeBareTable(string name) => $"{Wording.Quote(name)} is a table; name one of its columns, as in {Wording.Shorten(name)}.time";

    /// <summary>The parser counts brackets, and each level of those may hold several nodes. This bounds the stack that evaluating takes.</summary>
    public static void CheckDepth(int depth)
    {
        if (depth > 4 * ProblemLimits.Nesting)
        {
            throw ExpressionGrammar.TooDeep();
        }
    }

    // Formulas get pasted from papers and word processors.
    private static string PlainSymbols(string text) =>
        text.Replace('−', '-').Replace('×', '*').Replace('·', '*').Replace('\u00A0', ' ').Replace("≤", "<=").Replace("≥", ">=");

    private static void Collect(Syntax node, List<string> names, int depth)
    {
        CheckDepth(depth);
        if (node is Syntax.Name name)
        {
            names.Add(name.Value);
        }
        else if (node is Syntax.Call call)
        {
            MathFunctions.Check(call.Function, call.Arguments.Count);
        }

        foreach (var child in node.Children)
        {
            Collect(child, names, depth + 1);
        }
    }
}
