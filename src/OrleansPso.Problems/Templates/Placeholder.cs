using OrleansPso.Core.Space;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Templates;

/// <summary>One place in a template. The elements of an array are joined by spaces.</summary>
/// <param name="Text">What stands between its braces.</param>
/// <param name="Line">Counted from 1.</param>
/// <param name="Format">Its format and width.</param>
internal abstract record Placeholder(string Text, int Line, FieldFormat Format)
{
    /// <summary>The scalars of a point that it depends on.</summary>
    public abstract IEnumerable<int> Columns { get; }

    /// <exception cref="FormatException">The value is undefined, or doesn't suit the format.</exception>
    public abstract IEnumerable<string> Fields(FieldValues values);

    public sealed override string ToString() => $"{{{{{Wording.Shorten(Text)}}}}}";
}

/// <summary><c>{{r1}}</c>, <c>{{w[0]}}</c>, or <c>{{w}}</c> for a whole array.</summary>
internal sealed record VariablePlaceholder(string Text, int Line, FieldFormat Format, ProblemVariable Variable, int Offset, int Length) : Placeholder(Text, Line, Format)
{
    public override IEnumerable<int> Columns => Enumerable.Range(Offset, Length);

    public override IEnumerable<string> Fields(FieldValues values) => Columns.Select(column => Write(values.Point[column]));

    /// <summary>Refuses a format that some value of the variable would not suit.</summary>
    /// <exception cref="FormatException">There is such a value.</exception>
    public void Check()
    {
        if (Format.NeedsNumber && Variable.Choices?.Any(choice => choice.IsText) == true)
        {
            throw new FormatException($"{Wording.Quote(Variable.Name)} is text, which takes no number format");
        }

        if (Format.NeedsWholeNumber && !(Variable.Choices?.All(choice => double.IsInteger(choice.Number)) ?? Variable.IsWhole))
        {
            throw new FormatException($"its format is for integers, and {Wording.Quote(Variable.Name)} is not one");
        }

        var scales = Columns.Select(column => Variable.Variable.ElementAt(column - Variable.Offset).Scale).Distinct();
        var extremes = Variable.Choices?.Select((_, index) => (double)index) ?? scales.SelectMany(scale => new[] { scale.Min, scale.Decode(scale.Upper) });
        foreach (var value in Format.Width > 0 ? extremes : [])
        {
            Write(value);
        }
    }

    private string Write(double value) => Variable.Choices?[(int)value] is not { } choice ? Format.Write(value, Variable.IsWhole)
        : Format.NeedsNumber ? Format.Write(choice.Number, isWhole: false)
        : Format.Pad(choice.Text);
}

/// <summary><c>{{1 - sand}}</c>, a derived value, or <c>{{pso.seed}}</c>.</summary>
internal sealed record FormulaPlaceholder(string Text, int Line, FieldFormat Format, Formula Formula, VariableTable Variables) : Placeholder(Text, Line, Format)
{
    private readonly bool _isWhole = IsWhole(Formula.Root, Variables);

    public override IEnumerable<int> Columns => Formula.Root.Descendants().OfType<Syntax.Name>()
        .Select(name => Variables.Find(name.Value)).OfType<ProblemVariable>().Distinct().SelectMany(variable => Enumerable.Range(variable.Offset, variable.Length));

    public override IEnumerable<string> Fields(FieldValues values) => Formula.EvaluateAll(values.Point, Formula.OutputNames.Count > 0 ? values.Own : default).Values.Select(value =>
        double.IsFinite(value)
            ? Format.Write(value + 0.0, _isWhole && double.IsInteger(value) && Math.Abs(value) <= SpaceLimits.WholeNumber)
            : throw new FormatException($"it is {Undefined.Describe(value)}"));

    /// <summary>Whether it is an integer by its make, as <c>2 * teeth</c> is, and so to be written without decimals.</summary>
    private static bool IsWhole(Syntax node, VariableTable variables) => node switch
    {
        Syntax.Number number => double.IsInteger(number.Value),
        Syntax.Name name => variables.Find(name.Value) is { } variable
            ? variable.Choices?.All(choice => double.IsInteger(choice.Number) && !choice.Text.Contains('.')) ?? variable.IsWhole
            : name.Value.StartsWith(FieldValues.Prefix, StringComparison.Ordinal),
        Syntax.Chain chain => chain.IsComparison || (!chain.Operators.Contains("/") && chain.Operands.All(operand => IsWhole(operand, variables))),
        Syntax.Call call => call.Function.ToLowerInvariant() switch
        {
            "floor" or "ceil" or "round" or "trunc" or "len" or "sign" or "!" => true,
            "if" => call.Arguments.Skip(1).All(branch => IsWhole(branch, variables)),
            "-" or "+" or "abs" or "min" or "max" or "sum" or "prod" or "mod" or "pow" or "clamp" => call.Arguments.All(argument => IsWhole(argument, variables)),
            _ => false,
        },
        Syntax.List list => list.Items.All(item => IsWhole(item, variables)),
        _ => node.Children.FirstOrDefault() is { } array && IsWhole(array, variables),
    };
}
