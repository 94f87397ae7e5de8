using MathNet.Numerics.Distributions;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class NoisyRunTests
{
    private static readonly Variable[] Choice = [Variable.Choice("setting", 3)];

    [Theory]
    [InlineData(SwarmMode.Sync, 1)]
    [InlineData(SwarmMode.Async, 16)]
    public void The_answer_is_far_better_than_one_draw_can_show(SwarmMode mode, int slots)
    {
        var (random, open) = (new Random(1), new Queue<Trial>());
        var optimizer = new Optimizer(Box(2), Noisy(300) with { Swarm = new() { Mode = mode }, Parallelism = slots });
        while (!optimizer.IsFinished)
        {
            for (; optimizer.Ask() is { } asked; open.Enqueue(asked))
            {
            }

            var trial = open.Dequeue();
            optimizer.Tell(trial, Normal.Sample(random, Bowl(trial.Point), 1));
        }

        var result = optimizer.GetStatus();
        Assert.InRange(Bowl(result.Best!.Point), 0, 0.1);
        Assert.InRange(result.Estimate!.Count, 15, 45);
        Assert.InRange(result.Best.Value, -0.7, 0.8);
    }

    [Fact]
    public void Among_choices_it_names_the_best_mean_and_its_intervals_cover_the_truth()
    {
        (double Mean, double Spread)[] choices = [(14, 4), (10, 0.5), (12, 0.5)];

        var results = Enumerable.Range(1, 200).Select(seed => new Random(seed)).Select((random, seed) =>
            new Optimizer(Choice, Noisy(200) with { Seed = seed }).Run(point => Normal.Sample(random, choices[(int)point[0]].Mean, choices[(int)point[0]].Spread))).ToList();

        Assert.InRange(results.Count(result => result.Best!.Point[0] == 1), 198, 200);
        Assert.InRange(results.Count(result => result.Estimate!.Lower <= 10 && result.Estimate.Upper >= 10), 180, 199);
    }

    [Fact]
    public void Choices_that_are_alike_give_the_winner_no_flattering_estimate()
    {
        var values = Enumerable.Range(1, 200).Select(seed => new Random(seed)).Select((random, seed) =>
            new Optimizer([Variable.Choice("c", 20)], Noisy(200) with { Seed = seed, Goal = Goal.Maximize }).Run(_ => Normal.Sample(random, 5, 1))).ToList();

        Assert.Equal(5, values.Average(result => result.Best!.Value), 0.05);
        Assert.InRange(values.Count(result => result.Estimate!.Lower <= 5 && result.Estimate.Upper >= 5), 180, 199);
    }

    [Theory]
    [InlineData(0.01, 0, 15)]
    [InlineData(-2, 200, 200)]
    public void A_point_is_called_feasible_only_with_confidence(double meanExcess, int fewest, int most)
    {
        var claims = Enumerable.Range(1, 200).Count(seed =>
        {
            var random = new Random(seed);
            return new Optimizer(Choice, Noisy(120) with { Seed = seed, OutputConstraints = 1 }).RunConstrained((point, constraints) =>
            {
                constraints[0] = Normal.Sample(random, meanExcess, 1);
                return point[0];
            }).Best!.IsFeasible;
        });

        Assert.InRange(claims, fewest, most);
    }

    [Fact]
    public void The_search_keeps_a_margin_from_a_noisy_constraint()
    {
        var random = new Random(2);

        var result = new Optimizer(Box(2), Noisy(400) with { OutputConstraints = 1 }).RunConstrained((point, constraints) =>
        {
            constraints[0] = Normal.Sample(random, point[0] + point[1], 0.5);
            return Normal.Sample(random, Bowl(point), 0.5);
        });

        Assert.True(result.Best!.IsFeasible);
        Assert.InRange(result.Best.Point.Sum(), -0.7, 0);
        Assert.InRange(Bowl(result.Best.Point), 2, 3.8);
    }

    [Theory]
    [InlineData(StopReason.Iterations)]
    [InlineData(StopReason.Stall)]
    [InlineData(StopReason.Target)]
    [InlineData(StopReason.Time)]
    public void Whatever_ends_the_run_it_confirms_its_answer_first(StopReason reason)
    {
        var (random, clock) = (new Random(3), new ManualClock());
        var stop = reason switch
        {
            StopReason.Iterations => new StopOptions { Iterations = 30 },
            StopReason.Stall => new() { Stall = new(8) },
            StopReason.Target => new() { Target = 0.5 },
            _ => new() { Time = TimeSpan.FromSeconds(200) },
        };

        var result = new Optimizer(Box(2), Noisy(1) with { Stop = stop, Clock = clock }).Run(point =>
        {
            clock.Seconds++;
            return Normal.Sample(random, Bowl(point), 0.5);
        });

        Assert.Equal(reason, result.StopReason);
        Assert.InRange(result.Estimate!.Count, 5, result.Evaluations / 3);
        Assert.InRange(Bowl(result.Best!.Point), 0, 0.5);
    }

    [Fact]
    public void A_target_that_only_luck_reaches_does_not_end_the_run()
    {
        var random = new Random(4);

        var result = new Optimizer(Choice, Noisy(1) with { Stop = new() { Target = -1, Evaluations = 400 } }).Run(_ => Normal.Sample(random, 0, 1));

        Assert.Equal((StopReason.Evaluations, 400), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public void Until_it_is_confirmed_the_best_is_one_draw_and_not_called_feasible()
    {
        var optimizer = new Optimizer(Box(2), Noisy(100) with { OutputConstraints = 1 });

        optimizer.Tell(optimizer.Ask()!, 1, -1);

        Assert.Equal((1, false), (optimizer.GetStatus().Estimate!.Count, optimizer.GetStatus().Best!.IsFeasible));
    }

    [Theory]
    [InlineData(Method.Guided, 1)]
    [InlineData(Method.Guided, 7)]
    [InlineData(Method.Classic, 31)]
    [InlineData(Method.FullyInformed, 150)]
    public void Any_budget_is_kept_where_points_fail(Method method, int budget)
    {
        var random = new Random(5);

        var (result, history) = Run([.. Box(2), Variable.Integer("n", 0, 3), .. Choice], Noisy(budget) with { Swarm = new() { Method = method } }, point =>
            point[0] > 2 || random.Next(10) == 0 ? double.NaN : Normal.Sample(random, Bowl(point), 1));

        Assert.Equal((budget, budget), (result.Evaluations, history.Count));
        Assert.InRange(result.Estimate?.Count ?? 1, 1, Math.Max(1, history.Count(sample => sample.IsFeasible && sample.Point.SequenceEqual(result.Best!.Point))));
    }

    [Theory]
    [InlineData(Method.Guided)]
    [InlineData(Method.Classic)]
    public void One_seed_gives_one_answer_in_any_order_of_results_and_across_restores(Method method)
    {
        var setup = MethodCatalog.CreateSetup(new(Box(2)), new() { Method = method }, new() { Evaluations = 140 }, new ResultShape { Constraints = 1, IsNoisy = true }, 1);
        var pauses = 0;

        var calm = new WiredSwarm(setup, Bowl, 140) { Outcomes = Draw, Slots = 1 }.Run();
        var troubled = new WiredSwarm(setup, Bowl, 140) { Outcomes = Draw, LosesNeighborhood = () => pauses % 3 == 0 }.Run(run => _ = ++pauses % 2 == 0 ? run.Restore(140) : run);

        Assert.Equal(calm.History.Order(), troubled.History.Order());
        Assert.InRange(EstimateOf(calm).Count, 2, 140);
        Assert.Equal(EstimateOf(calm), EstimateOf(troubled));

        static Estimate EstimateOf(WiredSwarm run) => run.Coordinator.Answer.EstimatesOf(run.Coordinator.Answer.Best!)[0];

        static Outcome Draw(OpenTrial state)
        {
            var random = new Random(((int)state.Id.Iteration * 100) + state.Id.Particle);
            double[] excess = [Normal.Sample(random, state.Point[0], 1)];
            return Outcome.Of(Fitness.Of(Goal.Minimize, Normal.Sample(random, Bowl(state.Point), 1), excess), excess);
        }
    }

    private static OptimizerOptions Noisy(long evaluations) => new() { Seed = 1, Noisy = true, Stop = new() { Evaluations = evaluations } };
}
