using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class StopCriteriaTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(60, 3)]
    [InlineData(61, 4)]
    public void The_budget_is_spent_exactly(int budget, int iterations)
    {
        var (result, history) = Run(Box(4), Options(budget), Bowl);

        Assert.Equal((StopReason.Evaluations, budget, iterations), (result.StopReason, history.Count, result.Iterations));
        Assert.Equal(history.Min(sample => sample.Value), result.Best!.Value);
    }

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void The_initial_swarm_is_the_first_iteration(SwarmMode mode)
    {
        var run = new WiredSwarm(Setup(Classic with { Mode = mode }, Box(6), new() { Iterations = 5 }), Bowl, null).Run();

        Assert.Equal((StopReason.Iterations, 5, 100), (run.Coordinator.Stopped, run.Coordinator.Iterations, run.History.Count));
        Assert.Empty(run.Coordinator.Trials.InOrder());
    }

    [Theory]
    [InlineData(Goal.Minimize, 1)]
    [InlineData(Goal.Maximize, -1)]
    public void A_run_ends_in_the_iteration_that_reaches_the_target(Goal goal, int sign)
    {
        var (result, history) = Run(Box(2), Options(1) with { Goal = goal, Stop = new() { Target = sign * 1e-3 } }, x => sign * Bowl(x));

        Assert.Equal(StopReason.Target, result.StopReason);
        Assert.Equal(result.Iterations, history.First(sample => sign * sample.Value <= 1e-3).Iteration);
    }

    [Fact]
    public void An_infeasible_point_does_not_reach_the_target()
    {
        var options = Options(1) with { OutputConstraints = 1, Stop = new() { Target = 1000, Iterations = 3 } };

        Assert.Equal(StopReason.Iterations, new Optimizer(Box(2), options).RunConstrained((_, g) => g[0] = 1).StopReason);
    }

    [Theory]
    [InlineData(0, 1, 6)]
    [InlineData(0.125, 1, 6)]
    [InlineData(0.25, 1, 50)] // Five small gains add up to more than the tolerance.
    public void A_run_stalls_once_its_gains_stay_within_the_tolerance(double gainPerIteration, double tolerance, int iterations)
    {
        var calls = 0;
        var options = Options(1) with { Cache = false, Stop = new() { Stall = new(5, tolerance), Iterations = 50 } };

        Assert.Equal(iterations, Run(Box(2), options, _ => -gainPerIteration * (calls++ / 20)).Result.Iterations);
    }

    [Fact]
    public void No_evaluation_starts_after_the_time_is_up()
    {
        var clock = new ManualClock();
        var options = Options(1) with { Clock = clock, Stop = new() { Time = TimeSpan.FromSeconds(25) } };

        var (result, _) = Run(Box(2), options, _ => clock.Seconds++);

        Assert.Equal((StopReason.Time, 25, 25), (result.StopReason, result.Evaluations, result.Elapsed.TotalSeconds));
    }

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void A_small_grid_is_used_up_without_a_repeat(SwarmMode mode)
    {
        var run = new WiredSwarm(Setup(Classic with { Mode = mode }, [Variable.Integer("n", 0, 2).Array(2)], new()), Bowl, 100).Run();

        Assert.Equal((StopReason.Exhausted, 9), (run.Coordinator.Stopped, run.History.Count));
        Assert.Equal([1, 1], run.Coordinator.Answer.Best!.Point);
    }

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void Constraints_that_are_never_met_end_the_run_with_the_least_violation(SwarmMode mode)
    {
        var options = Options(100) with { Swarm = Classic with { Mode = mode }, Constraints = [Constraint.AtLeast(x => x[0], 7)] };

        var (result, _) = Run(Box(1), options, Bowl);

        Assert.Equal((StopReason.Exhausted, 0), (result.StopReason, result.Evaluations));
        Assert.Equal((5, 2, double.NaN), (result.Best!.Point[0], result.Best.Violation, result.Best.Value));
    }

    [Fact]
    public void A_run_in_which_nothing_succeeds_ends_after_a_few_swarms()
    {
        var (result, _) = Run(Box(2), Options(10_000), _ => double.NaN);

        Assert.Equal((StopReason.Failures, 80, null), (result.StopReason, result.Failed, result.Best));
    }
}
