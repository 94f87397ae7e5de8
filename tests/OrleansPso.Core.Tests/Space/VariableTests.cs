using System.Globalization;

namespace OrleansPso.Core.Tests;

public sealed class VariableTests
{
    [Fact]
    public void Each_element_of_an_array_keeps_to_its_own_bounds()
    {
        var (result, history) = Swarms.Run([Variable.ArrayOf("w", Variable.Real("w", 0, 5), Variable.Real("w", 7, 9))], Swarms.Options(200), x => x[1] - x[0]);

        Assert.All(history, sample => Assert.True(sample.Point is [>= 0 and <= 5, >= 7 and <= 9]));
        Assert.Equal([5, 7], result.Best!.ValuesOf("w"));
        Assert.Throws<ArgumentException>(() => Variable.ArrayOf("w", Variable.Real("w", 0, 5), Variable.Boolean("w")));
    }

    [Fact]
    public void A_log_integer_takes_each_decade_about_as_often_and_every_value_comes_back()
    {
        var scale = Variable.LogInteger("k", 1, 1000).Scale;

        var values = Enumerable.Range(0, 1001).Select(i => scale.Decode(double.Lerp(scale.Lower, scale.Upper, i / 1000.0))).ToList();

        Assert.Equal((1, 1000), (values[0], values[^1]));
        Assert.All(values.Where(value => value < 1000).CountBy(value => (int)Math.Log10(value)), decade => Assert.InRange(decade.Value, 290, 400));
        Assert.All(Enumerable.Range(1, 1000), value => Assert.Equal(value, scale.Decode(scale.Encode(value))));
    }

    [Fact]
    public void A_start_must_be_one_of_the_ordered_values() => Assert.Contains(
        "the nearest is 32",
        Assert.Throws<ArgumentException>(() => new Optimizer([Variable.Ordered("d", 40, 25, 32)], new() { Starts = [[30]] })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Stepped_values_are_the_decimals_that_a_person_would_write()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (min, step) = (random.Next(-99_999, 99_999) / 1000m, random.Next(1, 9999) / 10_000m);
            var scale = Variable.Stepped("x", Nearest(min), Nearest(min + (50 * step)), Nearest(step)).Scale;

            Assert.Equal(51, scale.Count);
            Assert.All(Enumerable.Range(0, 51), k => Assert.Equal(Nearest(min + (k * step)), scale.Decode(scale.Encode(scale.Decode(k)))));
        }

        static double Nearest(decimal value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData(0, 1, 0.1, 3, 0.3)]
    [InlineData(0, 1, 0.3, 99, 0.9)]
    [InlineData(0, 1, 0.14285714285714288, 7, 1)]
    [InlineData(1e-30, 1e-29, 1e-30, 2, 3e-30)]
    [InlineData(1e40, 1e41, 1e40, 6, 7e40)]
    [InlineData(0, 1, 5, 1, 0)]
    public void Steps_of_any_size_stay_exact_and_within_bounds(double min, double max, double step, int steps, double expected) =>
        Assert.Equal(expected, Variable.Stepped("x", min, max, step).Scale.Decode(steps));

    [Fact]
    public void A_log_scale_reaches_its_bounds_exactly_and_never_passes_them()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 1000; trial++)
        {
            var min = Math.Pow(10, random.Next(-20, 20)) * (1 + random.NextDouble());
            var max = min * (1 + (1000 * random.NextDouble()));
            var scale = Variable.Log("x", min, max).Scale;

            Assert.Equal((min, max), (scale.Decode(scale.Lower), scale.Decode(scale.Upper)));
            Assert.InRange(scale.Decode(Math.BitIncrement(scale.Lower)), min, max);
            Assert.InRange(scale.Decode(Math.BitDecrement(scale.Upper)), min, max);
        }
    }

    [Fact]
    public void An_integers_ends_are_as_likely_as_its_middle()
    {
        var scale = Variable.Integer("n", 0, 3).Scale;

        var values = Enumerable.Range(0, 400).Select(i => scale.Decode(scale.Lower + ((i + 0.5) / 400 * (scale.Upper - scale.Lower))));

        Assert.Equal([(0, 100), (1, 100), (2, 100), (3, 100)], values.CountBy(value => value).Select(pair => (pair.Key, pair.Value)));
    }

    [Fact]
    public void Equal_bounds_give_that_one_value()
    {
        Variable[] variables = [Variable.Real("x", 2, 2), Variable.Log("x", 2, 2), Variable.Stepped("x", 2, 2, 0.1), Variable.Integer("x", 2, 2), Variable.Fixed("x", 2)];

        Assert.All(variables.Select(variable => variable.Scale), scale =>
            Assert.Equal((1, scale.Upper, 2, 2), (scale.Count, scale.Lower, scale.Decode(-9), scale.Decode(9))));
    }

    [Fact]
    public void No_value_is_negative_zero()
    {
        double[] zeros =
        [
            Variable.Real("x", -1, 1).Scale.Decode(-0.0),
            Variable.Real("x", -0.0, 1).Scale.Lower,
            Variable.Integer("x", -3, 3).Scale.Decode(-0.4),
            Variable.Stepped("x", -0.3, 0.3, 0.1).Scale.Decode(3),
            Variable.Fixed("x", -0.0).Scale.Decode(0),
        ];

        Assert.All(zeros, zero => Assert.Equal(0, BitConverter.DoubleToInt64Bits(zero)));
    }

    [Fact]
    public void Nonsense_is_refused_with_its_cause()
    {
        Refused(() => Variable.Real("x", 1.5, 0.5), "Variable 'x': min (1.5) is above max (0.5).");
        Refused(() => Variable.Real("x", double.NaN, 1), "min must be within ±1e300, but is NaN");
        Refused(() => Variable.Real("x", 0, double.PositiveInfinity), "max must be within");
        Refused(() => Variable.Log("x", 0, 1), "log scale needs min above 0");
        Refused(() => Variable.Stepped("x", 0, 1, 0), "step must be a finite number above 0");
        Refused(() => Variable.Stepped("x", 0, 1, 1e-20), "step must be at least 1E-15");
        Refused(() => Variable.Integer("x", 0, long.MaxValue), "max must be within ±1e15");
        Refused(() => Variable.Choice("x", 0), "at least 1 choice");
        Refused(() => Variable.Permutation("x", int.MaxValue), "size must be from 1 to 100000");
        Refused(() => Variable.Boolean("x").Array(0), "size must be from 1");
        Refused(() => Variable.Permutation("x", 3).Array(2), "can't be made an array");
        Refused(() => Variable.Boolean(" "), "needs a name");

        static void Refused(Func<Variable> make, string cause) => Assert.Contains(cause, Assert.Throws<ArgumentException>(make).Message);
    }
}
