using OrleansPso.Core.Space;

namespace OrleansPso.Core.Tests;

/// <summary>Seeded mixtures of awkward variables, values and constraints, on which every model may degenerate.</summary>
public sealed class OddProblemTests
{
    private const int Evaluations = 250;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_run_ends_in_order_with_valid_points_that_all_differ(int seed)
    {
        var random = new Random(seed);
        Variable[] variables = [Variable.Real("first", -1, 2), .. Enumerable.Range(0, random.Next(5)).Select(i => AnyVariable($"v{i}", random))];
        var (space, objective, excess) = (new SearchSpace(variables), AnyFunction(random), AnyFunction(random));
        var start = new double[space.Dimensions];
        space.Decode(random.Next(2) == 0 ? space.Lower : space.Upper, start);
        var optimizer = new Optimizer(variables, new()
        {
            Seed = seed,
            Swarm = new() { Method = Method.Guided, Mode = (SwarmMode)random.Next(2), Particles = Any(random, 1, 2, 6, 6, 30) },
            Stop = new() { Evaluations = Evaluations, Failures = Evaluations },
            Starts = Any<double[][]>(random, [], [], [start], [start, [.. start.Select(_ => double.NaN)]]),
            Constraints = Any<Constraint[]>(random, [], [], [Constraint.AtMost(x => x[0] * x[0], 1)], [Constraint.AtLeast(x => x[0] > 1 ? 1 : 0, 1)]),
            OutputConstraints = Any(random, 0, 0, 1, 20),
            KeepHistory = true,
        });

        var result = optimizer.RunConstrained((point, excesses) =>
        {
            excesses.Fill(excess(point.ToArray()) - 1);
            return objective(point.ToArray());
        });

        var history = optimizer.GetHistory();
        Assert.Equal(Evaluations, history.DistinctBy(sample => string.Join(' ', sample.Point)).Count());
        Assert.All(history, sample => Assert.Equal(sample.Point, space.CheckStart(sample.Point)));
        Assert.DoesNotContain(history, sample => sample.Point.Any(double.IsNaN) || (sample.IsFeasible && sample.Value < result.Best!.Value));
    }

    private static T Any<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Variable AnyVariable(string name, Random random)
    {
        var variable = Any(
            random,
            Variable.Real(name, -5, 5).Array(3),
            Variable.Real(name, -1e300, 1e300),
            Variable.Real(name, 0, 1e-300),
            Variable.Real(name, 1, 1 + 1e-15),
            Variable.Log(name, 1e-200, 1e200),
            Variable.Integer(name, 0, 1),
            Variable.Integer(name, -1_000_000_000_000_000, 1_000_000_000_000_000),
            Variable.LogInteger(name, 1, 1_000_000),
            Variable.Ordered(name, 0.5, 8, -3),
            Variable.ArrayOf(name, Variable.Real(name, 2, 2), Variable.Real(name, 0, 9)),
            Variable.Choice(name, 4),
            Variable.Permutation(name, 3));
        return random.Next(4) == 0 ? variable.When(x => x[0] > 0.5) : variable;
    }

    private static Func<double[], double> AnyFunction(Random random) => Any<Func<double[], double>>(
        random,
        x => x.Sum(v => Math.Pow(Math.Asinh(v) - 0.3, 2)),
        x => x.Sum(Math.Asinh),
        x => Math.Floor(x[0]),
        _ => 0,
        x => 1e307 * Math.Sin(50 * x[0]) * 17,
        x => 1e-310 * x[0],
        x => Math.Exp(300 * x[0]),
        x => x[0] > 0.4 ? double.NaN : x[^1],
        x => x.Sum(v => Math.Sin(1e9 * Math.Asinh(v))));
}
