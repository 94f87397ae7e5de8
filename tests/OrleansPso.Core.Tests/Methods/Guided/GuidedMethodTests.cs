using OrleansPso.Core.TestFunctions;
using OrleansPso.Core.TestFunctions.Bbob;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>Whole runs, each on a kind of problem that takes one part of the method to solve in so few evaluations.</summary>
public sealed class GuidedMethodTests
{
    private static readonly SwarmOptions Guided = new() { Method = Method.Guided };

    [Theory]
    [InlineData(10, 2000L, null, 6)]
    [InlineData(100, 2000L, null, 28)]
    [InlineData(10, null, 100L, 20)]
    [InlineData(10, 1000L, 100L, 10)]
    public void The_swarm_is_lean_unless_iterations_are_what_runs_out(int dimensions, long? evaluations, long? iterations, int particles) =>
        Assert.Equal(particles, Setup(Guided, Box(dimensions), new() { Evaluations = evaluations, Iterations = iterations }).Particles);

    [Fact]
    public void Too_many_dimensions_are_refused_with_the_limit()
    {
        var refusal = Assert.Throws<ArgumentException>(() => Setup(Guided, Box(501)));

        Assert.Contains("at most 500 dimensions, but the problem has 501", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_small_formula_ends_at_its_exact_optimum()
    {
        var best = Best(Box(2, -15, 15), 150, x => (x[0] * x[0]) + (x[1] * x[1]) - (x[0] * x[1]) - (10 * x[0]) - (4 * x[1]) + 60);

        Assert.Equal(8, best.Value, 1e-12);
        AssertClose([8, 6], best.Point, 1e-6);
    }

    [Theory]
    [InlineData(1, SwarmMode.Sync)]
    [InlineData(6, SwarmMode.Sync)]
    [InlineData(6, SwarmMode.Async)]
    [InlineData(40, SwarmMode.Async)]
    public void A_turned_narrow_valley_is_solved_in_any_mode_and_swarm(int particles, SwarmMode mode)
    {
        var ellipsoid = BbobSuite.Create(10, instance: 6, dimensions: 4);
        var setup = Setup(Guided with { Particles = particles, Mode = mode }, Box(4), new() { Target = ellipsoid.Optimum + 1e-6, Evaluations = 1500 });

        Assert.Equal(StopReason.Target, new WiredSwarm(setup, ellipsoid.Evaluate, 1500).Run().Coordinator.Stopped);
    }

    [Fact]
    public void Probes_solve_a_function_with_a_million_separable_dips() =>
        Assert.InRange(Best(Box(6, -4, 6), 5000, BuiltInFunctions.Create("rastrigin", 6).Evaluate, target: 1e-8).Value, 0, 1e-8);

    [Fact]
    public void An_optimum_on_the_bounds_is_hit_exactly() =>
        Assert.Equal([5, -5, 5], Best(Box(3), 100, x => -x[0] + (2 * x[1]) - (3 * x[2])).Point);

    [Fact]
    public void One_free_variable_among_fixed_ones_is_enough() =>
        AssertClose([2, 1, 3], Best([Variable.Fixed("a", 2), Variable.Real("x", -5, 5), Variable.Real("b", 3, 3)], 60, Bowl).Point, 1e-6);

    [Fact]
    public void Every_kind_of_variable_is_optimized_together()
    {
        Variable[] variables =
            [Variable.Choice("c", 5), Variable.Boolean("b"), Variable.Integer("n", 0, 40), Variable.Stepped("s", 0, 2, 0.1), Variable.Log("r", 1e-3, 1e6)];

        var best = Best(variables, 600, x => (((x[0] * 3) + 1) % 5) + (1 - x[1]) + Square((x[2] - 17) / 5) + Square(x[3] - 0.3) + Square(Math.Log10(x[4]) - x[0]));

        AssertClose([3, 1, 17, 0.3, 1000], best.Point, 0.01);
    }

    [Fact]
    public void Asked_for_by_name_it_also_takes_a_permutation()
    {
        Variable[] variables = [Variable.Permutation("p", 4), Variable.Real("x", -5, 5)];

        var (result, history) = Run(variables, Options(600) with { Swarm = Guided }, x => x[0] + (2 * x[1]) + (3 * x[2]) + (4 * x[3]) + Square(x[4]));

        Assert.All(history, sample => Assert.Equal([0, 1, 2, 3], sample.Point[..4].Order()));
        AssertClose([3, 2, 1, 0, 0], result.Best!.Point, 1e-3);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e30)]
    public void Failures_and_penalties_beside_the_optimum_do_not_mislead_it(double outside) =>
        Assert.InRange(Best(Box(3), 400, x => x[0] > 1.2 || x[1] < 0 ? outside : Bowl(x)).Value, 0, 1e-9);

    [Fact]
    public void A_flat_objective_spends_its_budget_all_over_the_bounds()
    {
        var (result, history) = Run(Box(2), Options(400) with { Swarm = Guided }, _ => 7);

        Assert.Equal(400, result.Evaluations);
        Assert.Equal(4, history.CountBy(sample => (sample.Point[0] > 0, sample.Point[1] > 0)).Count(quadrant => quadrant.Value >= 20));
    }

    [Fact]
    public void Noise_does_not_keep_it_from_the_optimum()
    {
        var noise = new Random(1);
        var (result, _) = Run(Box(4), Options(600) with { Swarm = Guided, Cache = false }, x => Bowl(x) + noise.NextDouble());

        Assert.InRange(Bowl(result.Best!.Point), 0, 0.2);
    }

    [Fact]
    public void A_start_leads_it_into_a_basin_that_it_would_not_find()
    {
        var options = Options(300) with { Swarm = Guided, Starts = [[1.02, 0.99, 1.01]] };

        Assert.InRange(Run(Box(3), options, x => Math.Min(Bowl(x), 0.01)).Result.Best!.Value, 0, 1e-6);
    }

    [Fact]
    public void A_constraint_over_outputs_is_modelled()
    {
        var optimizer = new Optimizer(Box(4), Options(400) with { Swarm = Guided, OutputConstraints = 1 });

        var best = optimizer.RunConstrained((x, constraints) =>
        {
            constraints[0] = Bowl(x) - 1;
            return x[0] + x[1] + x[2] + x[3];
        }).Best!;

        Assert.True(best.IsFeasible);
        Assert.Equal(2, best.Value, 1e-4);
    }

    [Fact]
    public void It_moves_along_an_equality_over_variables()
    {
        var options = Options(300) with { Swarm = Guided, Constraints = [Constraint.EqualTo(x => x[0] + x[1] + x[2], 6)] };

        AssertClose([2, 2, 2], Run(Box(3), options, Bowl).Result.Best!.Point, 1e-3);
    }

    [Fact]
    public void A_limit_on_velocity_holds_for_every_step()
    {
        var (_, history) = Run(Box(2), Options(60) with { Swarm = Guided with { MaxVelocity = 0.01 } }, Bowl);

        var steps = history.GroupBy(sample => sample.Particle).SelectMany(path => path.Zip(path.Skip(1), (from, to) => Math.Abs(to.Point[0] - from.Point[0])));
        Assert.Equal(0.1, steps.Max(), 1e-12);
    }

    private static double Square(double value) => value * value;

    private static Sample Best(Variable[] variables, long evaluations, Func<ReadOnlySpan<double>, double> objective, double? target = null) =>
        new Optimizer(variables, new() { Seed = 1, Swarm = Guided, Stop = new() { Evaluations = evaluations, Target = target } }).Run(objective).Best!;
}
