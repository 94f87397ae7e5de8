using OrleansPso.Core.InProcess;
using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.TestFunctions.Bbob;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>Which searches a run makes, and in which order.</summary>
public sealed class SearchPlannerTests
{
    [Fact]
    public void A_smooth_objective_stays_with_the_trust_region_to_the_last_digits()
    {
        var (kinds, best) = Searches(4, 200, x => 3 + Bowl(x) + Math.Pow((x[0] * x[1]) - 1, 2));

        Assert.Equal(("trust-region", 3), (kinds[0], Math.Round(best[0], 11)));
    }

    [Fact]
    public void On_a_rugged_one_it_gives_way_and_the_digits_wait_for_another_search()
    {
        var function = BbobSuite.Create(15, instance: 6, dimensions: 5);

        var (kinds, _) = Searches(5, 1500, function.Evaluate);

        Assert.Equal(["trust-region", "swarm", "cma-es"], kinds[..3]);
    }

    [Fact]
    public void Variables_that_act_on_their_own_and_on_far_different_scales_go_to_the_swarm_at_once()
    {
        var function = BbobSuite.Create(2, instance: 6, dimensions: 10);

        var (kinds, best) = Searches(10, 250, function.Evaluate);

        Assert.Equal(["trust-region", "swarm"], kinds[..2]);
        Assert.Equal(function.Optimum, best[1], 1e-6);
    }

    [Fact]
    public void The_digits_of_a_rough_best_are_found_in_the_end()
    {
        var function = BbobSuite.Create(3, instance: 6, dimensions: 4);

        var (_, best) = Searches(4, 1500, function.Evaluate);

        Assert.Equal(function.Optimum, best[^1], 1e-8);
    }

    [Fact]
    public void A_strategy_that_pays_gets_more_results_until_it_stops_paying()
    {
        var (local, global) = (new Account(new()), new Account(new()));
        var atFirst = LocalShare();
        local.NoteEnd(hasImproved: true);
        var rewarded = LocalShare();
        Enumerable.Range(0, 10).ToList().ForEach(_ => local.NoteEnd(hasImproved: false));

        AssertClose([1 / 3.0, 3 / 5.0, 1 / 3.0], [atFirst, rewarded, LocalShare()], 0.01);

        double LocalShare() => Enumerable.Range(0, 1000).Average(_ =>
        {
            var next = local.Charged <= global.Charged ? local : global;
            next.Charge(1, share: next == local ? 1 : new CmaEsTuning().Share);
            return next == local ? 1 : 0;
        });
    }

    [Fact]
    public void A_run_can_end_once_further_searches_find_nothing_better()
    {
        var options = new OptimizerOptions { Seed = 1, Stop = new() { Evaluations = 5000, Converged = true } };

        var (ended, _) = Run(Box(3), options, x => 1 + Bowl(x));
        var (early, _) = Run(Box(3), options with { Stop = new() { Evaluations = 60 } }, x => 1 + Bowl(x));

        Assert.Equal((StopReason.Converged, true, false), (ended.StopReason, ended.HasConverged, early.HasConverged));
        Assert.Equal(1, ended.Best!.Value, 1e-12);
        Assert.InRange(ended.Evaluations, 100, 1000);
    }

    [Fact]
    public void A_method_without_searches_cannot_converge() => Assert.Contains(
        "use stop.stall", Assert.Throws<ArgumentException>(() => Setup(Classic, stop: new() { Converged = true })).Message, StringComparison.Ordinal);

    /// <summary>The kind of each search, and the run's best value at its end.</summary>
    private static (List<string> Kinds, List<double> Best) Searches(int dimensions, long evaluations, Func<ReadOnlySpan<double>, double> objective)
    {
        var swarm = new LocalSwarm(Setup(new(), Box(dimensions), new() { Evaluations = evaluations }));
        var searches = new OrderedDictionary<NeighborhoodId, double>();
        while (swarm.Ask() is { } state)
        {
            var search = state.Neighborhood!;
            swarm.Coordinator.Record(state, Outcome.Of(new(objective(state.Point), 0)));
            searches[search] = swarm.Coordinator.Answer.Best!.Fitness.Value;
        }

        return ([.. searches.Keys.Select(search => search.Kind)], [.. searches.Values]);
    }
}
