using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class TrustRegionSearchTests
{
    private static readonly SwarmSetup Run = Setup(new() { Method = Method.Guided }, Box(3));
    private static readonly SearchPlan Plan = new(TrustRegionSearch.KindWith(new()), [-2, 0, 3], [1, 1, 1]);

    [Fact]
    public void It_begins_at_its_origin_and_one_step_along_each_variable()
    {
        var offsets = new SearchDriver(Run, Plan, Valley).Ask(movers: 4).ConvertAll(proposal => Rows.Difference(proposal.Position, Plan.Origin));

        Assert.Equal([0, 0, 0], offsets[0]);
        Assert.Equal([1, 1, 1], offsets[1..].Select(offset => offset.Sum(Math.Abs)));
        Assert.Equal([0, 1, 2], offsets[1..].Select(offset => Array.FindIndex(offset, step => step != 0)).Order());
    }

    [Fact]
    public void It_finds_the_minimum_of_a_quadratic_in_sixty_results_and_then_says_that_it_has_converged()
    {
        var driver = new SearchDriver(Run, Plan, Valley).Run(60);
        Assert.Equal(3, driver.Best.Fitness.Value, 1e-8);

        driver.Run(150);
        Assert.Equal((true, false), (driver.Advice.IsFinished, driver.Advice.NeedsPolish));
        AssertClose([1, 1, 1], driver.Advice.OwnBest!.Position, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Results_may_come_in_any_order(int seed) =>
        Assert.Equal(3, new SearchDriver(Run, Plan, Valley).RunInAnyOrder(100, seed).Best.Fitness.Value, 1e-8);

    [Fact]
    public void The_region_grows_while_steps_succeed()
    {
        var driver = new SearchDriver(Run, Plan with { Spreads = [0.01, 0.01, 0.01] }, Valley).Run(36);

        Assert.InRange(Reach(driver), 0.2, 10);
    }

    [Fact]
    public void It_shrinks_while_they_fail()
    {
        var driver = new SearchDriver(Run, Plan, x => Outcome.Of(new(x.SequenceEqual(Plan.Origin) ? 0 : 10 + x[0], 0))).Run(12);
        var atFirst = Reach(driver);

        Assert.InRange(Reach(driver.Run(48)), 0, atFirst / 10);
    }

    [Fact]
    public void It_ends_on_a_bound_and_never_proposes_a_point_beyond()
    {
        var driver = new SearchDriver(Run, Plan, x => Outcome.Of(new(Bowl(x.AsSpan(1)) + x[0], 0))).Run(90);

        AssertClose([-5, 1, 1], driver.Best.Position, 1e-4);
        Assert.All(driver.Results.SelectMany(result => result.Position), coordinate => Assert.InRange(coordinate, -5, 5));
    }

    [Fact]
    public void Saving_and_restoring_it_changes_no_bit()
    {
        var unbroken = new SearchDriver(Run, Plan, Valley).RunInAnyOrder(70, seed: 1);
        var restored = new SearchDriver(Run, Plan, Valley) { IsRestoredOften = true }.RunInAnyOrder(70, seed: 1);

        Assert.Equal(unbroken.Results.Select(result => result.Position), restored.Results.Select(result => result.Position));
        Assert.Equal(unbroken.State, restored.State);
    }

    [Fact]
    public void It_proposes_again_what_the_run_has_given_up()
    {
        var driver = new SearchDriver(Run, Plan, Valley);
        var lost = driver.Ask();

        driver.HasLostMoves = true;

        Assert.Equal(lost.Select(proposal => proposal.Position), driver.Ask().Select(proposal => proposal.Position));
    }

    /// <summary>A quadratic with cross terms, which is 3 at (1, 1, 1).</summary>
    private static Outcome Valley(double[] x) => Outcome.Of(new(3 + Bowl(x) + (4 * Math.Pow(x[0] + x[1] - (2 * x[2]), 2)), 0));

    /// <summary>Makes one more round, and says how far its median point was from the centre.</summary>
    private static double Reach(SearchDriver driver)
    {
        var round = driver.Ask();
        round.ForEach(driver.Tell);
        var centre = driver.Advice.Bests[0].Position!;
        return round.Select(proposal => VectorSums.Length(Rows.Difference(proposal.Position, centre))).Order().ElementAt(round.Count / 2);
    }
}
