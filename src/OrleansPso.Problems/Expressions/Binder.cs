using System.Text.Json;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Expressions;

/// <summary>Turns syntax into terms. A name is a variable, else an output, else a constant.</summary>
internal sealed class Binder(VariableTable variables, JsonElement outputs)
{
    public Term BindNumbers(Syntax node) => AsNumbers(Bind(node), node);

    public Term Bind(Syntax node) => node switch
    {
        Syntax.Number number => Term.Of(number.Value),
        Syntax.Text text => Term.Of(text.Value),
        Syntax.Name name => BindName(name.Value),
        Syntax.Column column => Term.Of(column.Values),
        Syntax.List list => ArrayTerms.Join([.. list.Items.Select(BindNumbers)]),
        Syntax.Call call => MathFunctions.Apply(call.Function, [.. ArgumentsOf(call).Select(BindNumbers)]),
        Syntax.Chain { IsComparison: true } chain => BindComparisons(chain),
        Syntax.Chain chain => Operators.Fold([.. chain.Operands.Select(BindNumbers)], [.. chain.Operators.Select(Operators.Find)]),
        Syntax.Element element => Part(element.Array, array => ArrayTerms.Element(array, BindNumbers(element.Index), Describe(element.Array))),
        Syntax.Slice slice => Part(slice.Array, array => ArrayTerms.Slice(array, BindEdge(slice.From), BindEdge(slice.To), Describe(slice.Array))),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    /// <summary>Libraries differ in which series comes first, and the wrong order would give a plausible number.</summary>
    private static IEnumerable<Syntax> ArgumentsOf(Syntax.Call call) =>
        SeriesFunctions.IsMeasure(call.Function) && call.Arguments[0].IsObserved() && !call.Arguments[1].IsObserved() ? call.Arguments.Reverse() : call.Arguments;

    private static string Describe(Syntax node) => node switch
    {
        Syntax.Name name => Wording.Quote(name.Value),
        Syntax.Column column => Wording.Quote(column.Label),
        Syntax.Text text => Wording.Quote(text.Value),
        Syntax.Element element => Describe(element.Array),
        Syntax.Slice slice => Describe(slice.Array),
        _ => "the term",
    };

    private static Term AsNumbers(Term term, Syntax node)
    {
        if (term.Choices is not { } choices)
        {
            return term;
        }

        return choices.All(choice => choice.IsText)
            ? throw new ExpressionException($"{Describe(node)} is text, not a number; text can only be compared, as in metal == \"steel\"")
            : term.Map(index => double.IsNaN(index) ? index : choices[(int)index].Number);
    }

    private static Term Compare(Syntax leftNode, Term left, string symbol, Syntax rightNode, Term right)
    {
        if (symbol is not ("==" or "!=") || (left.Choices is null && right.Choices is null))
        {
            return Operators.Combine(AsNumbers(left, leftNode), Operators.Find(symbol), AsNumbers(right, rightNode));
        }

        CheckCanEqual(leftNode, left, rightNode, right);
        CheckCanEqual(rightNode, right, leftNode, left);
        return Operators.Combine(left, (a, b) => double.IsNaN(a + b) ? double.NaN : AreEqual(a, b) == (symbol == "==") ? 1 : 0, right);

        bool AreEqual(double a, double b) => (left.Choices?[(int)a], right.Choices?[(int)b]) switch
        {
            ({ IsText: true } one, { IsText: true } other) => one.Text == other.Text,
            var (one, other) => (one?.Number ?? a) == (other?.Number ?? b),
        };
    }

    // A comparison that can never hold is a typo.
    private static void CheckCanEqual(Syntax node, Term term, Syntax otherNode, Term other)
    {
        if (other.Choices is null)
        {
            AsNumbers(term, node);
        }
        else if (node is Syntax.Text text && other.Constant is null && !other.Choices.Any(choice => choice.Text == text.Value))
        {
            var suggestion = Wording.Suggest(text.Value, other.Choices.Select(choice => choice.Text));
            throw new ExpressionException($"{Describe(node)} is not a choice of {Describe(otherNode)}{suggestion}");
        }
    }

    private Term? BindEdge(Syntax? node) => node is null ? null : BindNumbers(node);

    private Term Part(Syntax arrayNode, Func<Term, Term> take)
    {
        var array = Bind(arrayNode);
        return take(array) with { Choices = array.Choices };
    }

    // 0 < x < 1 means that both comparisons hold.
    private Term BindComparisons(Syntax.Chain chain)
    {
        var terms = chain.Operands.Select(Bind).ToArray();
        if (terms.Length > 2 && chain.Operands.Skip(1).SkipLast(1).Any(HoldsComparisonChain))
        {
            throw new ExpressionException("a chain of comparisons holds another; join them with 'and'");
        }

        var pairs = chain.Operators.Select((symbol, i) => Compare(chain.Operands[i], terms[i], symbol, chain.Operands[i + 1], terms[i + 1])).ToArray();
        return pairs.Length == 1 ? pairs[0] : Operators.Fold(pairs, [.. pairs.Skip(1).Select(_ => Operators.Find("&&"))]);

        // The middle of a chain is computed twice, so each chain within it would double the time again.
        static bool HoldsComparisonChain(Syntax node) =>
            node is Syntax.Chain { IsComparison: true, Operators.Count: > 1 } || node.Children.Any(HoldsComparisonChain);
    }

    private Term BindName(string name)
    {
        if (variables.Find(name) is not { } variable)
        {
            return OutputTerms.Find(outputs, name) ?? Term.Of(MathFunctions.Constant(name) ?? throw OutputTerms.Missing(outputs, name));
        }

        var term = variable.IsArray ? Term.At(variable.Offset, variable.Length) : Term.At(variable.Offset);
        return variable.Choices is not { } choices ? term
            : choices.Any(choice => choice.IsText) ? term with { Choices = choices }
            : term.Map(index => double.IsNaN(index) ? index : choices[(int)index].Number);
    }
}
