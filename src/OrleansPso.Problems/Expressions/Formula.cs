using System.Text.Json;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Expressions;

/// <summary>An expression that is ready to be evaluated, from any number of threads.</summary>
internal sealed class Formula
{
    private readonly VariableTable _variables;
    private readonly Func<Term, Term> _finish;
    private readonly Term? _overVariables;

    /// <param name="expression">What to compute.</param>
    /// <param name="variables">The problem's variables.</param>
    /// <param name="outputs">The outputs that exist, or null where only the program knows.</param>
    /// <param name="reduce">Makes one number of a result that is an array. Without it, such a result is an error.</param>
    public Formula(Expression expression, VariableTable variables, IReadOnlyList<KnownOutput>? outputs, Func<double, double, double>? reduce = null)
        : this(expression, variables, outputs, term => reduce is not null ? ArrayTerms.Reduce(term, reduce)
            : term.Length is null ? term
            : throw new ExpressionException($"it gives {term.Length} numbers instead of one; use an index, or a function such as sum"))
    {
    }

    private Formula(Expression expression, VariableTable variables, IReadOnlyList<KnownOutput>? outputs, Func<Term, Term> finish)
    {
        (Root, _variables, _finish) = (expression.Root, variables, finish);
        OutputNames = [.. expression.Names.Where(name => IsOutput(name, outputs))];
        if (OutputNames.Count == 0)
        {
            _overVariables = Bind(default);
        }
        else if (outputs is null || outputs.Any(output => output.IsSeries && OutputNames.Any(output.Provides)))
        {
            CheckPartsWithoutOutputs(Root, [.. OutputNames]);
        }
        else
        {
            Bind(JsonElement.Parse($"{{{string.Join(',', OutputNames.Select(name => $"\"{name}\":0"))}}}"));
        }
    }

    public Syntax Root { get; }

    /// <summary>The outputs that it needs. With none, a point alone determines its value.</summary>
    public IReadOnlyList<string> OutputNames { get; }

    /// <summary>One that may give an array, and so is for <see cref="EvaluateAll"/>.</summary>
    public static Formula OfAnyShape(Expression expression, VariableTable variables, IReadOnlyList<KnownOutput>? outputs) => new(expression, variables, outputs, finish: term => term);

    /// <remarks>Only the outputs tell which of them are arrays or text, so a formula that uses any is bound to them anew.</remarks>
    /// <exception cref="ExpressionException">An output is missing, or is not what the expression needs.</exception>
    public double Evaluate(ReadOnlySpan<double> point, JsonElement outputs = default) => (_overVariables ?? Bind(outputs)).Number(point);

    /// <inheritdoc cref="Evaluate"/>
    public (double[] Values, bool IsArray) EvaluateAll(ReadOnlySpan<double> point, JsonElement outputs)
    {
        var term = _overVariables ?? Bind(outputs);
        var values = new double[term.Length ?? 1];
        term.Fill(point, values);
        return (values, term.Length is not null);
    }

    private Term Bind(JsonElement outputs) => _finish(new Binder(_variables, outputs).BindNumbers(Root));

    private bool IsOutput(string name, IReadOnlyList<KnownOutput>? outputs)
    {
        if (_variables.Find(name) is not null)
        {
            return false;
        }

        // Of a program's own outputs, E or Pi could be one; e and pi are the constants.
        var isConstant = MathFunctions.Constant(name) is not null;
        if (outputs is null ? !isConstant || name.Any(char.IsUpper) : outputs.Any(output => output.Provides(name)))
        {
            return true;
        }

        return isConstant ? false : throw new ExpressionException(outputs!.Any(output => output.Name == name)
            ? Expression.DescribeBareTable(name)
            : $"unknown name {Wording.Quote(name)}{Wording.Suggest(name, _variables.Select(variable => variable.Name).Concat(outputs!.Select(output => output.Name)))}");
    }

    private void CheckPartsWithoutOutputs(Syntax node, HashSet<string> outputs)
    {
        if (!UsesOutput(node))
        {
            new Binder(_variables, default).Bind(node);
            return;
        }

        foreach (var child in node.Children)
        {
            CheckPartsWithoutOutputs(child, outputs);
        }

        bool UsesOutput(Syntax part) => part is Syntax.Name name ? outputs.Contains(name.Value) : part.Children.Any(UsesOutput);
    }
}
