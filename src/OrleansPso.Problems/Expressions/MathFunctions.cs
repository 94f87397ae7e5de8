using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Expressions;

/// <summary>The functions and constants that expressions may use, in any letter case.</summary>
internal static class MathFunctions
{
    private static readonly Dictionary<string, Function> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["-"] = Unary(x => -x),
        ["+"] = Unary(x => x),
        ["!"] = Unary(x => double.IsNaN(x) ? x : x == 0 ? 1 : 0),
        ["abs"] = Unary(Math.Abs),
        ["sign"] = Unary(x => double.IsNaN(x) ? x : Math.Sign(x)),
        ["sqrt"] = Unary(Math.Sqrt),
        ["cbrt"] = Unary(Math.Cbrt),
        ["exp"] = Unary(Math.Exp),
        ["ln"] = Unary(Math.Log),
        ["log"] = new(1, 2, terms => terms.Length == 1 ? terms[0].Map(Math.Log) : Operators.Combine(terms[0], Math.Log, terms[1])),
        ["log2"] = Unary(Math.Log2),
        ["log10"] = Unary(Math.Log10),
        ["sin"] = Unary(Math.Sin),
        ["cos"] = Unary(Math.Cos),
        ["tan"] = Unary(Math.Tan),
        ["asin"] = Unary(Math.Asin),
        ["acos"] = Unary(Math.Acos),
        ["atan"] = Unary(Math.Atan),
        ["sinh"] = Unary(Math.Sinh),
        ["cosh"] = Unary(Math.Cosh),
        ["tanh"] = Unary(Math.Tanh),
        ["asinh"] = Unary(Math.Asinh),
        ["acosh"] = Unary(Math.Acosh),
        ["atanh"] = Unary(Math.Atanh),
        ["floor"] = Unary(Math.Floor),
        ["ceil"] = Unary(Math.Ceiling),
        ["trunc"] = Unary(Math.Truncate),
        ["round"] = Unary(x => Math.Round(x, MidpointRounding.AwayFromZero)),
        ["atan2"] = Binary(Math.Atan2),
        ["hypot"] = Binary(double.Hypot),
        ["pow"] = Binary(Operators.Power),
        ["mod"] = Binary(Operators.Modulo),
        ["clamp"] = new(3, 3, terms => Operators.Fold(terms, [Math.Max, Math.Min])),
        ["if"] = new(3, 3, terms => Operators.Conditional(terms[0], terms[1], terms[2])),
        ["min"] = Extreme(Math.Min),
        ["max"] = Extreme(Math.Max),
        ["sum"] = OverAll(Sum),
        ["prod"] = OverAll(all => ArrayTerms.Reduce(all, Operators.Find("*"))),
        ["mean"] = OverAll(all => Operators.Combine(Sum(all), Operators.Find("/"), Sum(all.Map(_ => 1)))),
        ["norm"] = OverAll(all => Sum(all.Map(x => x * x)).Map(Math.Sqrt)),
        ["len"] = OverAll(all => Term.Of(all.Length ?? 1)),
        ["interp"] = new(3, 3, terms => SeriesFunctions.Interpolate(terms[0], terms[1], terms[2])),
        ["rmse"] = Measure("rmse"),
        ["mae"] = Measure("mae"),
        ["nse"] = Measure("nse"),
        ["kge"] = Measure("kge"),
    };

    public static double? Constant(string name) => name.ToLowerInvariant() switch
    {
        "pi" or "π" => Math.PI,
        "e" => Math.E,
        "true" => 1,
        "false" => 0,
        _ => null,
    };

    public static void Check(string name, int arguments)
    {
        if (!Functions.TryGetValue(name, out var function))
        {
            throw new ExpressionException($"unknown function {Wording.Quote(name)}{Wording.Suggest(name, Functions.Keys.Where(key => char.IsLetter(key[0])))}");
        }

        if (arguments < function.Least || arguments > function.Most)
        {
            var expected = function.Most == function.Least ? $"{function.Least}"
                : function.Most == int.MaxValue ? $"at least {function.Least}"
                : $"{function.Least} or {function.Most}";
            throw new ExpressionException($"{name} takes {expected} argument{(expected.EndsWith('1') ? "" : "s")}, not {arguments}");
        }
    }

    /// <summary>Whether a call makes one number of one array.</summary>
    public static bool IsReduction(Syntax.Call call) =>
        call.Arguments.Count == 1 && call.Function.ToLowerInvariant() is "min" or "max" or "sum" or "prod" or "mean" or "norm" or "len";

    public static Term Apply(string name, Term[] arguments) => Functions[name].Apply(arguments);

    private static Term Sum(Term all) => all.Length == 0 ? Term.Of(0) : ArrayTerms.Reduce(all, Operators.Find("+"));

    private static Function Measure(string name) => new(2, 2, terms => SeriesFunctions.Measure(name, terms[0], terms[1]));

    private static Function Unary(Func<double, double> function) => new(1, 1, terms => terms[0].Map(function));

    private static Function Binary(Func<double, double, double> function) => new(2, 2, terms => Operators.Fold(terms, [function]));

    private static Function OverAll(Func<Term, Term> reduce) => new(1, int.MaxValue, terms => reduce(ArrayTerms.Join(terms)));

    // max(w) is the largest element, while max(w, 0) works element by element.
    private static Function Extreme(Func<double, double, double> function) => new(1, int.MaxValue, terms =>
        terms.Length == 1 ? ArrayTerms.Reduce(terms[0], function) : Operators.Fold(terms, [.. Enumerable.Repeat(function, terms.Length - 1)]));

    private sealed record Function(int Least, int Most, Func<Term[], Term> Apply);
}
