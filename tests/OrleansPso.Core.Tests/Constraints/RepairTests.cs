using OrleansPso.Core.Constraints;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Movement;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class RepairTests
{
    [Fact]
    public void The_usual_tolerance_does_not_swallow_an_equality_in_small_units()
    {
        var options = new OptimizerOptions { Seed = 1, Stop = new() { Evaluations = 60 }, Constraints = [Constraint.EqualTo(x => x[0] + x[1], 4.7e-9)] };

        var best = new Optimizer([Variable.Log("c", 1e-12, 1e-6).Array(2)], options).Run(x => x[0] + (2 * x[1])).Best!;

        Assert.Equal(4.7e-9, best.Point.Sum(), 1e-14);
    }

    private static readonly Dictionary<string, (Variable[] Variables, Constraint[] Constraints)> Solvable = new()
    {
        ["a circle and a line"] = (Box(3), [Constraint.EqualTo(x => VectorSums.Dot(x, x), 4, 1e-10), Constraint.EqualTo(x => x[0] - x[1], 1, 1e-10)]),
        ["a speck"] = (Box(8), [Constraint.AtMost(Bowl, 1e-6)]),
        ["shares"] = (Box(100, 0, 1), [Constraint.EqualTo(Sum, 1)]),
        ["an order"] = (Box(12), [.. Enumerable.Range(1, 11).Select(i => Constraint.AtLeast(x => x[i] - x[i - 1], 0.5))]),
        ["a thin wedge"] = (Box(2), [Constraint.AtLeast(x => x[1] - x[0], 0), Constraint.AtMost(x => x[1] - (1.01 * x[0]), -0.02)]),
        ["far apart units"] = (Box(2), [Constraint.AtLeast(x => 1e12 * x[0], 3e12), Constraint.AtMost(x => 1e-12 * (x[0] + x[1]), 0)]),
        ["far from the origin"] = (Box(2, 1e9, 1e9 + 10), [Constraint.EqualTo(x => x[0] - x[1], 3)]),
        ["log scales"] = ([Variable.Log("r", 100, 1e6), Variable.Log("c", 1e-12, 1e-3)], [Constraint.EqualTo(x => 1 / (x[0] * x[1]), 1000)]),
        ["an integer and a real"] = ([Variable.Integer("n", 0, 1000), Variable.Real("x", 0, 1)], [Constraint.EqualTo(Sum, 123.4)]),
        ["a sum of wide integers"] = ([Variable.Integer("n", 0, 1_000_000).Array(5)], [Constraint.EqualTo(Sum, 777_777)]),
        ["a sum of steps"] = ([Variable.Stepped("share", 0, 1, 0.05).Array(8)], [Constraint.EqualTo(Sum, 1)]),
        ["three of many"] = ([Variable.Boolean("on").Array(200)], [Constraint.EqualTo(Sum, 3)]),
        ["places in a permutation"] = ([Variable.Permutation("p", 10)], [Constraint.AtMost(x => x[0] + x[1], 4), Constraint.AtLeast(x => x[2] - x[3], 1)]),
    };

    public static TheoryData<string> Cases => [.. Solvable.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Nearly_every_position_is_made_feasible(string name)
    {
        var (space, constraints) = (new SearchSpace(Solvable[name].Variables), new ConstraintList(Solvable[name].Constraints));
        var landing = new PointDecoder(space, constraints);
        var random = new RandomStream(1, 0, 1, Purpose.Decoding);
        var (position, point, decoded) = (new double[space.Dimensions], new double[space.Dimensions], new double[space.Dimensions]);
        var feasible = 0;
        for (var trial = 0; trial < 100; trial++)
        {
            space.Draw(position, ref random);

            var violation = landing.Settle(position, point, [], ref random);

            space.Decode(position, decoded);
            Assert.Equal(decoded, point);
            Assert.Equal(constraints.ViolationAt(point), violation);
            feasible += violation == 0 ? 1 : 0;
        }

        Assert.InRange(feasible, 95, 100);
    }

    [Fact]
    public void A_feasible_position_stays_and_another_goes_to_the_nearest_feasible_one()
    {
        var line = Constraint.AtMost(Sum, 3);

        Assert.Equal([1, 2], Settle([1, 2], [], line));
        AssertClose([1, 2], Settle([3, 4], [], line), 1e-5);
        AssertClose([4, 5], Settle([0, 4], [], Constraint.EqualTo(Sum, 9)), 1e-6);
    }

    [Fact]
    public void Without_a_slope_it_falls_back_toward_the_anchor()
    {
        Assert.Equal([1, 1], Settle([4, 4], [0, 0], Constraint.AtMost(x => x[0] > 1.5 ? 1 : 0, 0)));
        Assert.Equal([1, 2], Settle([-2, 4], [4, 0], Constraint.AtMost(x => Math.Sqrt(x[0]), 9)));
    }

    [Fact]
    public void The_given_values_of_a_start_stay_exact_while_the_others_are_repaired()
    {
        Variable[] variables = [Variable.Log("r", 100, 1e6), Variable.Real("x", 0, 1e4)];
        var options = Options(1) with { Starts = [[4700, double.NaN]], Constraints = [Constraint.EqualTo(Sum, 5000)] };

        var first = Run(variables, options, Bowl).History.Single().Point;

        Assert.Equal(4700, first[0]);
        Assert.Equal(300, first[1], 1e-6);
    }

    [Fact]
    public void Constraints_that_contradict_end_with_the_least_violation_and_no_evaluation()
    {
        Constraint[] constraints = [Constraint.AtMost(x => VectorSums.Dot(x, x), 1), Constraint.AtLeast(x => x[0], 3)];

        var (result, history) = Run(Box(2), Options(100) with { Constraints = constraints }, Bowl);

        Assert.Empty(history);
        Assert.Equal(2, result.Best!.Violation, 0.01);
    }

    [Fact]
    public void The_swarm_finds_the_optimum_along_a_curved_equality()
    {
        var options = Options(3000) with { Swarm = new(), Constraints = [Constraint.EqualTo(x => VectorSums.Dot(x, x), 16)] };

        var (result, history) = Run(Box(4), options, Bowl);

        Assert.All(history, sample => Assert.Equal(16, VectorSums.Dot(sample.Point, sample.Point), 1e-6));
        AssertClose([2, 2, 2, 2], result.Best!.Point, 0.01);
    }

    private static double[] Settle(double[] position, double[] anchor, Constraint constraint)
    {
        var random = new RandomStream(1, 0, 1, Purpose.Decoding);
        var point = new double[position.Length];
        Assert.Equal(0, new PointDecoder(new SearchSpace(Box(2)), new ConstraintList([constraint])).Settle(position, point, anchor, ref random));
        return point;
    }

    private static double Sum(ReadOnlySpan<double> point) => point.ToArray().Sum();
}
