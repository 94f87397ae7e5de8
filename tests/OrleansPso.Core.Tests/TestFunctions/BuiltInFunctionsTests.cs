using OrleansPso.Core.TestFunctions;
using OrleansPso.Core.TestFunctions.Formulas;

namespace OrleansPso.Core.Tests;

public sealed class BuiltInFunctionsTests
{
    private static readonly Dictionary<string, Func<double[], double>> Textbook = new()
    {
        ["sphere"] = x => x.Sum(v => v * v),
        ["rosenbrock"] = x => x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum(),
        ["rastrigin"] = x => (10 * x.Length) + x.Sum(v => (v * v) - (10 * Math.Cos(2 * Math.PI * v))),
        ["ackley"] = x => 20 + Math.E - (20 * Math.Exp(-0.2 * Math.Sqrt(x.Average(v => v * v)))) - Math.Exp(x.Average(v => Math.Cos(2 * Math.PI * v))),
        ["griewank"] = x => 1 + x.Sum(v => v * v / 4000) - x.Select((v, i) => Math.Cos(v / Math.Sqrt(i + 1))).Aggregate((a, b) => a * b),
        ["schwefel"] = x => (418.98288727243 * x.Length) - x.Sum(v => v * Math.Sin(Math.Sqrt(Math.Abs(v)))),
    };

    public static TheoryData<string> Scalable => [.. Textbook.Keys];

    [Theory]
    [MemberData(nameof(Scalable))]
    public void Values_agree_with_the_textbook_formula_at_every_length(string name)
    {
        var random = new Random(1);
        for (var dimensions = 2; dimensions <= 33; dimensions++)
        {
            double[] x = [.. Enumerable.Range(0, dimensions).Select(_ => (20 * random.NextDouble()) - 10)];
            var expected = Textbook[name](x);

            Assert.Equal(expected, BuiltInFunctions.Create(name, dimensions).Evaluate(x), 1e-12 * expected);
        }
    }

    [Theory]
    [InlineData("sphere", 0, 0, 0)]
    [InlineData("Rosenbrock", 1, 1, 0)]
    [InlineData("rastrigin", 0, 0, 0)]
    [InlineData("ackley", 0, 0, 0)]
    [InlineData("griewank", 0, 0, 0)]
    [InlineData("schwefel", 420.968746, 420.968746, 1e-9)]
    [InlineData("peaks", 0.22827892, -1.62553496, 1e-12)]
    public void The_optimum_is_at_the_known_point(string name, double x, double y, double tolerance)
    {
        var function = BuiltInFunctions.Create(name, 2);

        Assert.Equal(function.Optimum, function.Evaluate([x, y]), tolerance);
    }

    [Fact]
    public void Sums_are_added_in_four_lanes_whatever_the_processor()
    {
        var random = new Random(2);
        for (var length = 1; length <= 40; length++)
        {
            double[] x = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
            var lanes = new double[4];
            for (var i = 0; i < length; i++)
            {
                lanes[i % 4] += x[i] * x[i];
            }

            Assert.Equal(lanes[0] + lanes[1] + (lanes[2] + lanes[3]), ClassicFunctions.Sphere(x));
        }
    }

    [Theory]
    [InlineData("sphear", 2, "Choose from sphere, rosenbrock")]
    [InlineData("peaks", 3, "exactly 2 variables, but has 3")]
    [InlineData("rosenbrock", 1, "at least 2 variables, but has 1")]
    [InlineData("bbob:8", 2, "such as \"bbob:8:1\"")]
    [InlineData("bbob:25:1", 2, "functions 1 to 24")]
    [InlineData("bbob:1:0", 2, "instances 1 to")]
    [InlineData("bbob:1:1", 1, "at least 2 variables")]
    public void A_wrong_name_or_size_is_refused_with_its_cause(string name, int dimensions, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => BuiltInFunctions.Create(name, dimensions)).Message);
}
