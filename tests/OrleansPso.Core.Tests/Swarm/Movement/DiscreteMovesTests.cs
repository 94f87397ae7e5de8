using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Movement;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class DiscreteMovesTests
{
    public static TheoryData<Method> EveryMethod => [.. AllMethods];

    [Fact]
    public void Choices_have_no_order()
    {
        var moves = new PointDecoder(new SearchSpace([Variable.Choice("metal", 7)]), null).Discrete;
        var random = new RandomStream(1, 0, 1, Purpose.Decoding);
        var counts = new int[7];
        for (var trial = 0; trial < 14_000; trial++)
        {
            double[] position = [2];
            moves.Apply(position, [1], [3], ref random);
            counts[(int)position[0]]++;
        }

        // The choice between the two bests is no likelier than the one farthest from them.
        Assert.All([counts[0], counts[2], counts[4], counts[5], counts[6]], count => Assert.InRange(count, 2180, 2490));
    }

    [Fact]
    public void An_integer_that_both_bests_agree_on_still_tries_its_neighbors_and_reals_are_left_alone()
    {
        var moves = new PointDecoder(new SearchSpace([Variable.Integer("n", 0, 100), Variable.Real("x", 0, 1)]), null).Discrete;
        var random = new RandomStream(1, 0, 1, Purpose.Decoding);
        var seen = new SortedSet<(double, double)>();
        for (var trial = 0; trial < 200; trial++)
        {
            double[] position = [50, 0.25];
            moves.Apply(position, [50, 0.5], [50, 0.75], ref random);
            seen.Add((position[0], position[1]));
        }

        Assert.Equal([(49, 0.25), (50, 0.25), (51, 0.25)], seen);
    }

    [Theory]
    [MemberData(nameof(EveryMethod))]
    public void Every_method_solves_a_problem_of_every_kind_and_sees_only_valid_points(Method method)
    {
        Variable[] variables =
        [
            Variable.Real("x", -5, 5), Variable.Log("r", 100, 1e6), Variable.Stepped("plate", 0, 1, 0.1), Variable.Integer("teeth", 12, 30),
            Variable.Choice("metal", 5), Variable.Boolean("vent"), Variable.Fixed("g", 9.81), Variable.Permutation("order", 5),
        ];
        double[] discrete = [0.3, 17, 3, 1, 9.81, 4, 2, 0, 1, 3];
        double Cost(ReadOnlySpan<double> x) =>
            Bowl([x[0], Math.Log10(x[1]) - 3]) + Math.Abs(x[2] - 0.3) + Math.Abs(x[3] - 17) + Mismatches(x[4..], discrete.AsSpan(2));

        var (result, history) = Run(variables, Options(5000) with { Swarm = new() { Method = method } }, Cost);

        var space = new SearchSpace(variables);
        Assert.All(history, sample => Assert.Equal(sample.Point, space.CheckStart(sample.Point)));
        Assert.Equal(discrete, result.Best!.Point[2..]);
        Assert.InRange(result.Best.Value, 0, 0.1);
    }

    [Fact]
    public void A_tour_of_points_on_a_circle_goes_round_it()
    {
        const int cities = 25;
        static double Chord(double from, double to) => 2 * Math.Abs(Math.Sin(Math.PI * (from - to) / cities));

        var best = Solve(Variable.Permutation("tour", cities), 8000, tour => tour.Select((city, i) => Chord(city, tour[(i + 1) % cities])).Sum());

        Assert.Equal(cities * Chord(0, 1), best, 1e-9);
    }

    [Fact]
    public void A_hidden_assignment_is_found() =>
        Assert.Equal(0, Solve(Variable.Permutation("seat", 15), 5000, seats => seats.Where((seat, i) => seat != 7 * i % 15).Count()));

    [Fact]
    public void Hidden_choices_are_found() =>
        Assert.Equal(0, Solve(Variable.Choice("part", 6).Array(30), 4000, parts => parts.Where((part, i) => part != i * i % 6).Count()));

    [Fact]
    public void A_hundred_switches_are_all_set() =>
        Assert.Equal(0, Solve(Variable.Boolean("on").Array(100), 4000, switches => switches.Count(on => on == 0)));

    private static double Solve(Variable variable, long evaluations, Func<double[], double> cost) =>
        Run([variable], Options(evaluations) with { Swarm = new() }, point => cost(point.ToArray())).Result.Best!.Value;

    private static int Mismatches(ReadOnlySpan<double> actual, ReadOnlySpan<double> wanted) =>
        actual.ToArray().Zip(wanted.ToArray()).Count(pair => pair.First != pair.Second);
}
