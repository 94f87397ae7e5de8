using OrleansPso.Core.Constraints;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Gives an equality that has no tolerance one that suits the size of its terms.</summary>
internal static class DefaultTolerance
{
    private const int Samples = 64;

    // No equality can be met more nearly than this share of its largest terms.
    private const double Rounding = 1e-14;

    public static ProblemConstraint Apply(ProblemConstraint equality, Syntax left, Syntax right, VariableTable variables, IReadOnlyList<KnownOutput>? outputs)
    {
        var usual = equality.NeedsOutputs ? EqualityTolerance.OverOutputs : EqualityTolerance.OverVariables;
        Syntax[] terms = [.. TermsOf(left).Concat(TermsOf(right)).Where(term => term is not Syntax.Number { Value: 0 })];

        // A term alone is to become 0, and says nothing about its unit.
        if (terms.Length < 2 || terms.Any(term => term is Syntax.Text))
        {
            return equality with { Tolerance = usual };
        }

        var level = new[] { left, right }.Where(side => new Expression(side).Names.Count == 0).Select(side => Largest([side]).Evaluate([])).FirstOrDefault(size => size > 0);
        if (level == 0 && equality.NeedsOutputs)
        {
            return equality with { Tolerance = usual, Size = Largest(terms) };
        }

        var sizes = equality.NeedsOutputs ? [level] : SizesOverTheBounds(Largest(terms), variables.Space);
        var tolerance = EqualityTolerance.For(usual, level > 0 ? level : sizes.Min());
        return equality with { Tolerance = Math.Min(usual, Math.Max(tolerance, Math.Min(Rounding * sizes.Max(), level > 0 ? level / 1000 : usual))) };

        Formula Largest(Syntax[] parts) => new(
            new Expression(new Syntax.Call("max", [new Syntax.Number(0), .. parts.Select(part => new Syntax.Call("abs", [part]))])), variables, outputs, Math.Max);
    }

    private static IEnumerable<Syntax> TermsOf(Syntax side) => side is Syntax.Chain { Operators: ["+" or "-", ..] } sum ? sum.Operands.SelectMany(TermsOf) : [side];

    private static double[] SizesOverTheBounds(Formula size, SearchSpace space)
    {
        var (position, point, sizes) = (new double[space.Dimensions], new double[space.Dimensions], new double[Samples]);
        for (var i = 0; i < Samples; i++)
        {
            var random = new RandomStream(seed: 0, i, iteration: 0, Purpose.Placement);
            space.Draw(position, ref random);
            space.Decode(position, point);
            sizes[i] = size.Evaluate(point);
        }

        return [.. sizes.Where(double.IsNormal).DefaultIfEmpty()];
    }
}
