using System.Globalization;
using OrleansPso.Core.TestFunctions;
using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Core.Tests;

public sealed class BbobSuiteTests
{
    // Values computed with COCO 2.8.2 at points inside [−5, 5]: function, instance, dimension, f_opt, f, x.
    private static readonly string[][] Reference =
        [.. File.ReadLines(Repository.PathOf("tests/OrleansPso.Core.Tests/TestFunctions/bbob-values.csv")).Skip(1).Select(line => line.Split(','))];

    public static TheoryData<int> Functions => [.. Enumerable.Range(1, BbobSuite.Functions)];

    [Theory]
    [MemberData(nameof(Functions))]
    public void Values_agree_with_COCO(int number)
    {
        var rows = Reference.Where(row => Number(row[0]) == number).ToList();

        Assert.Equal(12, rows.Count);
        Assert.All(rows, row =>
        {
            var function = BuiltInFunctions.Create($"bbob:{row[0]}:{row[1]}", (int)Number(row[2]));
            var expected = Number(row[4]);
            Assert.Equal(Number(row[3]), function.Optimum);
            Assert.Equal(expected, function.Evaluate([.. row[5].Split(' ').Select(Number)]), 1e-8 * Math.Abs(expected));
        });
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Values_are_finite_above_the_optimum_and_the_same_on_every_thread(int number)
    {
        foreach (var dimensions in new[] { 3, 7, 100 })
        {
            var function = BbobSuite.Create(number, 7, dimensions);
            var random = new Random(number);
            double[][] points = [.. Enumerable.Range(0, 40).Select(_ => Enumerable.Range(0, dimensions).Select(_ => (12 * random.NextDouble()) - 6).ToArray())];

            var values = Array.ConvertAll(points, point => function.Evaluate(point));

            Assert.All(values, value => Assert.InRange(value, function.Optimum, double.MaxValue));
            Assert.Equal(values, points.AsParallel().AsOrdered().Select(point => function.Evaluate(point)));
        }
    }

    [Fact]
    public void Only_rotated_functions_limit_their_dimensions()
    {
        Assert.True(double.IsFinite(BbobSuite.Create(3, 1, 5000).Evaluate(new double[5000])));
        Assert.Contains("at most 2000", Assert.Throws<ArgumentException>(() => BbobSuite.Create(10, 1, 5000)).Message);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
