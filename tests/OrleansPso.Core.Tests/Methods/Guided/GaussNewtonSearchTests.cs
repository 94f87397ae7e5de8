using OrleansPso.Core.Methods;
using OrleansPso.Core.Methods.Guided.GaussNewton;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>The search alone. <see cref="GaussNewtonTests"/> has whole runs.</summary>
public sealed class GaussNewtonSearchTests
{
    private static readonly ResultShape Fit = ResultShape.Minimum with { HasResiduals = true };
    private static readonly SwarmSetup Run = MethodCatalog.CreateSetup(new(Box(3)), new(), new() { Evaluations = 1000 }, Fit, seed: 1);
    private static readonly SearchPlan Plan = new(GaussNewtonSearch.KindWith(new()), [-1.2, 1, 0], [3, 3, 3]);

    [Fact]
    public void It_solves_linear_residuals_in_four_rounds()
    {
        var driver = new SearchDriver(Run, Plan, x => Fit.OutcomeOf([], [], [x[0] + x[1] - 2, x[1] - (3 * x[2]) + 2, x[2] - x[0], x[0] - 1])).Run(24);

        AssertClose([1, 1, 1], driver.Best.Position, 1e-6);
    }

    [Fact]
    public void It_follows_a_bent_valley() => Assert.Equal(0.25, new SearchDriver(Run, Plan, Rosenbrock).Run(72).Best.Fitness.Value, 1e-8);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Results_may_come_in_any_order(int seed) =>
        Assert.Equal(0.25, new SearchDriver(Run, Plan, Rosenbrock).RunInAnyOrder(150, seed).Best.Fitness.Value, 1e-8);

    [Fact]
    public void From_the_bottom_it_scans_one_variable_at_a_time_and_then_says_that_it_has_converged()
    {
        var driver = new SearchDriver(Run, Plan, Rosenbrock).Run(200);

        Assert.Equal((true, false), (driver.Advice.IsFinished, driver.Advice.NeedsPolish));
        Assert.All(driver.Results[^12..], result => Assert.Single(Rows.Difference(result.Position, driver.Best.Position), step => step != 0));
    }

    [Fact]
    public void Its_steps_shrink_while_they_fail()
    {
        // The slopes point across a wall.
        var driver = new SearchDriver(Run, Plan, x => Fit.OutcomeOf([], [], [x[0] - 4, x[1] - 1, x[2], Distance(x) > 0.5 ? 100 : 0])).Run(6);

        var steps = Enumerable.Range(0, 3).Select(_ =>
        {
            var round = driver.Ask();
            round.ForEach(driver.Tell);
            return VectorSums.Length(Rows.Difference(round[0].Position, driver.Advice.Bests[0].Position!));
        }).ToList();

        Assert.InRange(steps[^1], 0, steps[0] / 2);

        static double Distance(double[] x) => VectorSums.Length(Rows.Difference(x, Plan.Origin));
    }

    [Fact]
    public void It_gives_way_where_everything_fails()
    {
        var driver = new SearchDriver(Run, Plan, _ => Outcome.Of(Fitness.Failed)).Run(100);

        Assert.Equal((true, true, SearchDriver.Particles), (driver.Advice.IsFinished, driver.Advice.NeedsPolish, driver.Results.Count));
    }

    [Fact]
    public void Saving_and_restoring_it_changes_no_bit()
    {
        var unbroken = new SearchDriver(Run, Plan, Rosenbrock).RunInAnyOrder(400, seed: 1);
        var restored = new SearchDriver(Run, Plan, Rosenbrock) { IsRestoredOften = true }.RunInAnyOrder(400, seed: 1);

        Assert.True(restored.Advice.IsFinished);
        Assert.Equal(unbroken.Results.Select(result => result.Position), restored.Results.Select(result => result.Position));
        Assert.Equal(unbroken.State, restored.State);
    }

    /// <summary>Least at (1, 1, 1), where one residual is left.</summary>
    private static Outcome Rosenbrock(double[] x) => Fit.OutcomeOf([], [], [10 * (x[1] - (x[0] * x[0])), 1 - x[0], x[2] - x[1], 0.5]);
}
