using System.Globalization;
using System.Text.Json;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ExpressionTests
{
    private const int SmallestDefaultStack = 1536 * 1024;

    private static readonly VariableTable Variables = Read(WithVariables("""
        x = { min = -5, max = 5 }
        w = { min = -5, max = 5, size = 3 }
        metal = { choices = ["steel", "brass"] }
        ohms = { choices = [100, 220, 470] }
        vent = { type = "boolean" }
        tour = { type = "permutation", size = 3 }
        gap = { choices = ["none", 0.5] }
        """)).Variables;

    // x = 3, w = [1, -2, 4], brass, 470, true, tour = [2, 0, 1], 0.5
    private static readonly double[] Point = [3, 1, -2, 4, 1, 2, 1, 2, 0, 1, 1];

    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("64 / 4 / 2", 8)]
    [InlineData("-x^2", -9)]
    [InlineData("-x**2", -9)]
    [InlineData("(-x)^2", 9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**3**2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^-1^2", 0.5)]
    [InlineData("2 * -x", -6)]
    [InlineData("x - -1", 4)]
    [InlineData("x-1", 2)]
    [InlineData("1/2", 0.5)]
    [InlineData("1.5e3 + 2E-1 + .5", 1500.7)]
    [InlineData("5. * x", 15)]
    [InlineData("-7 % 3", 2)]
    [InlineData("x\n  * 2", 6)]
    [InlineData("2 × x − 1", 5)]
    [InlineData("cos(pi) + ln(e) + SQRT(16) + log(8, 2) + log10(100)", 9)]
    [InlineData("round(2.5) + floor(-0.5) + ceil(0.2) + sign(-x) + clamp(x, 0, 1)", 3)]
    [InlineData("hypot(x, 4) + atan2(0, 1) + pow(2, x) + abs(w[1])", 15)]
    [InlineData("w[0] + w[-1] + w[1 + 1]", 9)]
    [InlineData("w[tour[0]]", 4)]
    [InlineData("sum(w[tour] * [100, 10, 1])", 408)]
    [InlineData("sum(w) + prod(w) + mean(w) + len(w)", -1)]
    [InlineData("min(w) * max(w)", -8)]
    [InlineData("min(x, 1, 2)", 1)]
    [InlineData("sum(max(w, 0))", 5)]
    [InlineData("sum((w - 1)^2)", 18)]
    [InlineData("sum(w[1:] - w[:-1])", 3)]
    [InlineData("sum((2 * w)[0:2])", -2)]
    [InlineData("norm([x, 4])", 5)]
    [InlineData("sum(w > 0 ? w : 10)", 15)]
    [InlineData("x > 2 ? 10 : 20", 10)]
    [InlineData("x < 0 ? 1 : x < 1 ? 2 : 3", 3)]
    [InlineData("if(x <= 2, 10, 20)", 20)]
    [InlineData("0 < x < 2", 0)]
    [InlineData("0 < x <= 3", 1)]
    [InlineData("x > 0 and not vent or x == 3", 1)]
    [InlineData("x != 3 || !vent && true", 0)]
    [InlineData("metal == 'brass'", 1)]
    [InlineData("\"steel\" != metal", 1)]
    [InlineData("ohms / 10 + vent", 48)]
    [InlineData("gap == 'none' ? 0 : gap", 0.5)]
    [InlineData("x > 0 ? 1 : sqrt(-x)", 1)]
    [InlineData("sqrt(-x) > 0 ? 1 : 2", double.NaN)]
    [InlineData("w[x]", double.NaN)]
    public void An_expression_has_its_mathematical_value(string text, double expected) => Assert.Equal(expected, Compile(text).Evaluate(Point), 1e-12);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x +", "expected a number, a name or '(' at the end")]
    [InlineData("-", "unexpected '-'")]
    [InlineData("(x + 1", "expected ')'")]
    [InlineData("x + 1)", "unexpected ')'")]
    [InlineData("2x", "operator such as * missing")]
    [InlineData("1,5 * x", "decimals are written with a point")]
    [InlineData("x = 1", "comparisons are written")]
    [InlineData("sqr(x)", "did you mean 'sqrt'?")]
    [InlineData("sin(x, 1)", "sin takes 1 argument, not 2")]
    [InlineData("ohm + 1", "unknown name 'ohm'; did you mean 'ohms'?")]
    [InlineData("w[3]", "its indexes are 0 to 2")]
    [InlineData("w[]", "expected one index")]
    [InlineData("x[0]", "'x' is not an array")]
    [InlineData("w^2", "gives 3 numbers instead of one")]
    [InlineData("sum(w + w[1:])", "arrays of 3 and of 2 elements")]
    [InlineData("sum(w[x:])", "fixed whole numbers")]
    [InlineData("metal + 1", "'metal' is text")]
    [InlineData("metal == 1", "'metal' is text")]
    [InlineData("metal == 'bras'", "did you mean 'brass'?")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ExpressionException>(() => Compile(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("-", "")]
    [InlineData("not ", "")]
    [InlineData("1^", "")]
    [InlineData("0 ? 1 : ", "")]
    [InlineData("1 + 0 * -sum([", "])")]
    public void Deep_nesting_is_refused_and_never_overflows_a_small_stack(string open, string close)
    {
        Exception?[] errors = [];
        var thread = new Thread(() => errors = [Evaluate((ProblemLimits.Nesting / 2) - 1), Evaluate(20_000)], maxStackSize: SmallestDefaultStack);
        thread.Start();
        thread.Join();

        Assert.Null(errors[0]);
        Assert.Contains("nested more than 100 deep", Assert.IsType<ExpressionException>(errors[1]).Message, StringComparison.Ordinal);

        Exception? Evaluate(int depth) => Record.Exception(() => Compile(Nest(depth)).Evaluate(Point));

        string Nest(int depth) => string.Concat(Enumerable.Repeat(open, depth)) + "x" + string.Concat(Enumerable.Repeat(close, depth));
    }

    [Fact]
    public void Brackets_may_be_nested_as_deep_as_the_limit_says() =>
        Assert.Equal(3, Compile(new string('(', ProblemLimits.Nesting) + "x" + new string(')', ProblemLimits.Nesting)).Evaluate(Point));

    [Fact]
    public void A_long_sum_is_not_a_deep_one() => Assert.Equal(150_000, Compile(string.Join('+', Enumerable.Repeat("x", 50_000))).Evaluate(Point));

    [Fact]
    public void An_expression_past_the_length_limit_is_refused() =>
        Assert.Contains("limit", Assert.Throws<ExpressionException>(() => Expression.Parse(new string('1', ProblemLimits.ExpressionLength + 1))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("abs(gain - x)", 0.5)]
    [InlineData("max(stress) + stress[0]", 10)]
    [InlineData("sum(stress * w)", 7)]
    [InlineData("state == 'ok' and converged", 1)]
    [InlineData("state == 'other'", 0)]
    [InlineData("mesh.cells", 12)]
    [InlineData("E * e / e", 200)]
    public void Outputs_may_be_numbers_arrays_text_or_objects(string text, double expected)
    {
        var outputs = JsonElement.Parse("""{"gain": 2.5, "stress": [3, 7, 4.5], "state": "ok", "converged": true, "mesh": {"cells": 12}, "E": 200}""");

        Assert.Equal(expected, Expression.Parse(text).Compile(Variables, outputs: null).Evaluate(Point, outputs), 1e-12);
    }

    [Theory]
    [InlineData("""{"gian": 1}""", "'gain' is neither a variable nor an output; the objective gave gian")]
    [InlineData("""{"gain": null}""", "holds null")]
    [InlineData("""{"gain": "high"}""", "'gain' is text")]
    public void An_unusable_output_is_named(string json, string message)
    {
        var formula = Expression.Parse("gain + 1").Compile(Variables, outputs: null);

        Assert.Contains(message, Assert.Throws<ExpressionException>(() => formula.Evaluate(Point, JsonElement.Parse(json))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistake_beside_an_unknown_output_is_found_before_the_run() =>
        Assert.Throws<ExpressionException>(() => Expression.Parse("gain + w[9]").Compile(Variables, outputs: null));

    [Fact]
    public void Every_number_is_read_exactly()
    {
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            var number = random.NextDouble() * Math.Pow(10, random.Next(-300, 300) * (i % 2));

            Assert.Equal(number, Compile(number.ToString(CultureInfo.InvariantCulture)).Evaluate(Point));
        }
    }

    [Fact]
    public void Threads_share_a_formula()
    {
        var formula = Compile("sum((w - x)^2)");

        Parallel.For(0, 20_000, x => Assert.Equal((3.0 * x * x) - (6.0 * x) + 21, formula.Evaluate([x, .. Point[1..]])));
    }

    private static Formula Compile(string text) => Expression.Parse(text).Compile(Variables, outputs: []);
}
