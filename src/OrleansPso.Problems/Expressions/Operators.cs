namespace OrleansPso.Problems.Expressions;

/// <summary>Combines terms. Arrays combine element by element, and a single number goes with every element.</summary>
internal static class Operators
{
    public static Func<double, double, double> Find(string symbol) => symbol switch
    {
        "+" => (a, b) => a + b,
        "-" => (a, b) => a - b,
        "*" => (a, b) => a * b,
        "/" => (a, b) => a / b,
        "%" => Modulo,
        "^" => Power,
        "<" => (a, b) => Truth(a < b, a, b),
        "<=" => (a, b) => Truth(a <= b, a, b),
        ">" => (a, b) => Truth(a > b, a, b),
        ">=" => (a, b) => Truth(a >= b, a, b),
        "==" => (a, b) => Truth(a == b, a, b),
        "!=" => (a, b) => Truth(a != b, a, b),
        "&&" => (a, b) => a == 0 ? 0 : Truth(b != 0, a, b),
        "||" => (a, b) => Math.Abs(a) > 0 ? 1 : Truth(b != 0, a, b),
        _ => throw new ArgumentOutOfRangeException(nameof(symbol)),
    };

    public static double Power(double a, double b) => b == 2 ? a * a : Math.Pow(a, b);

    /// <summary>The remainder with the sign of the divisor, as in Python and MATLAB.</summary>
    public static double Modulo(double a, double b) => a % b is var rest && rest != 0 && rest < 0 != b < 0 ? rest + b : rest;

    public static Term Combine(Term left, Func<double, double, double> function, Term right) => Fold([left, right], [function]);

    /// <summary>Works through the operands from the left.</summary>
    public static Term Fold(Term[] operands, Func<double, double, double>[] functions)
    {
        if (Term.LengthOf(operands) is { } length)
        {
            return Term.Of(length, (point, into) =>
            {
                operands[0].Fill(point, into);
                for (var i = 0; i < functions.Length; i++)
                {
                    using var next = operands[i + 1].Compute(point, length);
                    Apply(functions[i], into, next.Span);
                }
            });
        }

        var codes = Array.ConvertAll(operands, operand => operand.Number);
        var term = Term.Of(point =>
        {
            var result = codes[0](point);
            for (var i = 0; i < functions.Length; i++)
            {
                result = functions[i](result, codes[i + 1](point));
            }

            return result;
        });
        return Array.TrueForAll(operands, operand => operand.Constant is not null) ? Term.Of(term.Number([])) : term;
    }

    public static Term Conditional(Term condition, Term yes, Term no)
    {
        if (Term.LengthOf([condition, yes, no]) is not { } length)
        {
            return Term.Of(point => condition.Number(point) switch { double.NaN => double.NaN, 0 => no.Number(point), _ => yes.Number(point) });
        }

        return Term.Of(length, (point, into) =>
        {
            condition.Fill(point, into);
            using var ifTrue = yes.Compute(point, length);
            using var ifFalse = no.Compute(point, length);
            for (var i = 0; i < length; i++)
            {
                into[i] = into[i] switch { double.NaN => into[i], 0 => ifFalse.Span[i], _ => ifTrue.Span[i] };
            }
        });
    }

    private static void Apply(Func<double, double, double> function, Span<double> left, ReadOnlySpan<double> right)
    {
        for (var i = 0; i < left.Length; i++)
        {
            left[i] = Undefined.Carry(function(left[i], right[i]), left[i], right[i]);
        }
    }

    // A comparison must not turn an undefined value into a plausible 0 or 1.
    private static double Truth(bool holds, double a, double b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds ? 1 : 0;
}
