using OrleansPso.Core.InProcess;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Polish;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Results;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>Kinds of problem on which one seed may be lucky, so each is run with several.</summary>
public sealed class HardProblemTests
{
    private const int Seeds = 5;

    private static readonly Variable[] Branches =
        [Variable.Choice("kind", 3), Variable.Real("a", -5, 5).Array(2), Variable.Real("b", -5, 5).Array(2), Variable.Real("c", -5, 5).Array(2)];

    [Fact]
    public void A_good_start_among_many_dips_is_refined() => Assert.All(
        Bests(Box(6), 150, x => x.Sum(v => Square(v - 1) + 10 - (10 * Math.Cos(Math.Tau * (v - 1)))), new() { Starts = [[1.1, 1.1, 1.1, 1.1, 1.1, 1.1]] }),
        best => Assert.InRange(best.Value, 0, 1e-6));

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(3e5)]
    public void Within_vast_bounds_the_scale_is_found_from_the_start(double optimum) => Assert.All(
        Bests(Box(3, -1e10, 1e10), 200, x => x.Sum(v => Math.Sqrt(1 + Square((v / optimum) - 1))), new() { Starts = [[0, 0, 0]] }),
        best => Assert.Equal(3, best.Value, 1e-6));

    [Fact]
    public void The_start_radius_says_how_far_to_look_at_first()
    {
        var (_, history) = Run(Box(3), Options(6) with { Swarm = new() { StartRadius = 0.001 }, Starts = [[2, 2, 2]] }, Bowl);

        Assert.Equal(0.01, history.Max(sample => sample.Point.Max(v => Math.Abs(v - 2))), 1e-12);
    }

    [Fact]
    public void Each_of_several_starts_gets_a_search() => Assert.All(
        Bests(Box(2), 400, x => Math.Min(1 + Bowl(x), 1e3 * x.Sum(v => Square(v + 4))), new() { Starts = [[1.1, 1], [-4.05, -4.05]] }),
        best => Assert.InRange(best.Value, 0, 1e-6));

    [Fact]
    public void A_small_region_that_a_constraint_only_says_yes_to_is_found() => Assert.All(
        Bests(Box(6), 600, x => x.Sum(), constraint: x => x.Sum(v => Square(v - 2)) < 16 ? 0 : 1),
        best => Assert.True(best is { IsFeasible: true, Value: < 3 }));

    [Fact]
    public void With_enough_failures_allowed_a_hundredth_of_the_box_is_found() => Assert.All(
        Bests(Box(4, 0, 1), 1200, x => x[..2].Any(v => Math.Abs(v - 0.3) > 0.05) ? double.NaN : x.Sum(v => Square(v - 0.3)), new() { Stop = new() { Failures = 1000 } }),
        best => Assert.InRange(best.Value, 0, 1e-10));

    [Fact]
    public void It_learns_where_evaluations_fail()
    {
        var trustRegion = new TrustRegionTuning { Surrogate = SurrogateStyle.Central with { ModelsFailures = false } };
        var withoutModel = SearchTable.Rows
            .With("trust-region", run => new TrustRegionStrategy(run, trustRegion))
            .With("polish", run => new PolishStrategy(run, TrustRegionSearch.KindWith(trustRegion), new()))
            .With("cma-es", run => new CmaEsStrategy(run, new() { Surrogate = SurrogateStyle.Broad with { ModelsFailures = false } }));

        Assert.InRange(Failures(SearchTable.Rows), 0, 0.9 * Failures(withoutModel));

        // The count without the model scatters widely from seed to seed.
        static long Failures(IReadOnlyList<SearchRow> table) => Enumerable.Range(1, 3 * Seeds).Sum(seed =>
        {
            var setup = MethodCatalog.CreateSetup(new(Box(5)), new(), new() { Evaluations = 400 }, ResultShape.Minimum, seed, variant: new GuidedMethod(table));
            var swarm = new LocalSwarm(setup);
            while (swarm.Ask() is { } state)
            {
                swarm.Coordinator.Record(state, Outcome.Of(state.Point.Sum() > 3 ? Fitness.Failed : new(Bowl(state.Point), 0)));
            }

            return swarm.Coordinator.Failed;
        });
    }

    [Theory]
    [InlineData(false, 700)]
    [InlineData(true, 300)]
    public void The_best_branch_of_a_choice_wins_though_it_looks_worst_at_first(bool isDeclared, long evaluations) => Assert.All(
        Bests(
            isDeclared ? [Branches[0], .. Branches[1..].Select((variable, kind) => variable.When(x => x[0] == kind))] : Branches,
            evaluations,
            x => x[0] == 0 ? 1 + Bowl(x.AsSpan(1, 2)) : x[0] == 1 ? 0.5 + (3 * (Square(x[3] + 2) + Square(x[4] - 3))) : 10 * (Square(x[5] - 3) + Square(x[6] + 3))),
        best => Assert.Equal((2, 0), (best.Point[0], Math.Round(best.Value, 6))));

    [Fact]
    public void Ordered_values_are_searched_in_their_order()
    {
        double[] wanted = [50, 150, 500, 65, 200, 25, 80, 250];
        var sizes = Variable.Ordered("d", 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 400, 500).Array(8);

        Assert.All(Bests([sizes], 200, x => x.Zip(wanted, (d, size) => Square(Math.Log(d / size))).Sum()), best => Assert.Equal(wanted, best.Point));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(737)]
    public void A_log_integer_is_hit_exactly_at_both_ends(int wanted) => Assert.All(
        Bests([Variable.LogInteger("k", 1, 1000), Variable.Real("x", -5, 5)], 250, x => Square(Math.Log(x[0] / wanted)) + Square(x[1] - 1)),
        best => Assert.Equal(wanted, best.Point[0]));

    [Fact]
    public void Steps_end_on_a_curved_constraint_and_a_bound_and_are_feasible() => Assert.All(
        Bests(Box(3, -1, 5), 120, x => x[0] - x[1] - x[2], constraint: x => (x[1] * x[1]) + (x[2] * x[2]) - 2),
        best => Assert.Equal((true, -1, -3), (best.IsFeasible, best.Point[0], Math.Round(best.Value, 7))));

    private static double Square(double value) => value * value;

    private static Sample[] Bests(Variable[] variables, long evaluations, Func<double[], double> objective, OptimizerOptions? options = null, Func<double[], double>? constraint = null) =>
    [
        .. Enumerable.Range(1, Seeds).Select(seed =>
        {
            options ??= new();
            var settings = options with { Seed = seed, Stop = options.Stop with { Evaluations = evaluations }, OutputConstraints = constraint is null ? 0 : 1 };
            return new Optimizer(variables, settings).RunConstrained((point, excesses) =>
            {
                excesses.Fill(constraint?.Invoke(point.ToArray()) ?? 0);
                return objective(point.ToArray());
            }).Best!;
        }),
    ];
}
