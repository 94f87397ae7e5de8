using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class OptimizerTests
{
    private static readonly string[] Serial = Run(Box(3), Options(130), Bowl).History.Lines();

    [Fact]
    public void A_drawn_seed_is_reported_and_repeats_the_run()
    {
        var (first, history) = Run(Box(2), new() { Swarm = Classic }, Bowl);

        Assert.Equal((2000, Method.Classic), (first.Evaluations, first.Method));
        Assert.Equal(history.Lines(), Run(Box(2), new() { Swarm = Classic, Seed = first.Seed }, Bowl).History.Lines());
        Assert.NotEqual(history.Lines(), Run(Box(2), new() { Swarm = Classic, Seed = first.Seed + 1 }, Bowl).History.Lines());
    }

    [Fact]
    public async Task Every_kind_of_objective_gives_the_same_history()
    {
        var (parallel, awaited, batched) = (New(parallelism: 8), New(parallelism: 8), New());
        var sizes = new List<int>();

        parallel.Run(Bowl);
        await awaited.RunAsync(async (point, _) =>
        {
            await Task.Yield();
            return Bowl(point);
        });
        batched.RunBatches(points =>
        {
            sizes.Add(points.Count);
            return [.. points.Select(point => Bowl(point))];
        });

        Assert.All([parallel, awaited, batched], optimizer => Assert.Equal(Serial, optimizer.GetHistory().Lines()));
        Assert.Equal([20, 20, 20, 20, 20, 20, 10], sizes);
    }

    [Fact]
    public async Task A_flat_objective_with_random_delays_gives_one_history_with_1_slot_or_8()
    {
        var (one, eight) = (New(), New(parallelism: 8));

        one.Run(_ => 0);
        var result = await eight.RunAsync(async (_, cancellation) =>
        {
            await Task.Delay(Random.Shared.Next(3), cancellation);
            return 0;
        });

        Assert.Equal(one.GetHistory().Lines(), eight.GetHistory().Lines());
        Assert.Equal((1, 0), (result.Best!.Iteration, result.Best.Particle));
    }

    [Fact]
    public void As_many_evaluations_run_at_once_as_are_allowed()
    {
        using var together = new Barrier(5);
        var (running, tooMany) = (0, false);

        var result = New(parallelism: 5).Run(point =>
        {
            tooMany |= Interlocked.Increment(ref running) > 5;
            Assert.True(together.SignalAndWait(Eventually.Patience));
            Interlocked.Decrement(ref running);
            return Bowl(point);
        });

        Assert.Equal((130, false), (result.Evaluations, tooMany));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_run_goes_on_after_an_exception_as_if_there_had_been_none(int parallelism)
    {
        var (optimizer, calls) = (New(parallelism), 0);
        double Flaky(ReadOnlySpan<double> point) => Interlocked.Increment(ref calls) == 47 ? throw new IOException() : Bowl(point);

        Assert.Throws<IOException>(() => optimizer.Run(Flaky));
        optimizer.Run(Flaky);

        Assert.Equal(131, calls);
        Assert.Equal(Serial, optimizer.GetHistory().Lines());
    }

    [Fact]
    public async Task Cancelling_returns_the_best_so_far_and_the_run_can_go_on()
    {
        using var source = new CancellationTokenSource();
        var (optimizer, calls) = (New(parallelism: 3), 0);

        var cancelled = await optimizer.RunAsync(
            async (point, cancellation) =>
            {
                if (++calls == 33)
                {
                    await source.CancelAsync();
                }

                await Task.Delay(calls > 30 ? Timeout.Infinite : 0, cancellation);
                return Bowl(point);
            },
            source.Token);

        Assert.Equal((StopReason.Cancelled, 30), (cancelled.StopReason, cancelled.Evaluations));
        Assert.Equal(optimizer.GetHistory().Min(sample => sample.Value), cancelled.Best!.Value);
        Assert.Equal(StopReason.Evaluations, optimizer.Run(Bowl).StopReason);
        Assert.Equal(Serial, optimizer.GetHistory().Lines());
    }

    [Fact]
    public void Progress_follows_each_iteration_and_a_custom_criterion_ends_the_run()
    {
        var seen = new List<(long, long, StopReason?)>();
        var options = Options(50) with { Progress = status => seen.Add((status.Iterations, status.Evaluations, status.StopReason)) };

        Run(Box(3), options, Bowl);
        var (custom, _) = Run(Box(3), Options(1) with { Stop = new(), StopWhen = status => status.Iterations == 150 }, Bowl);

        Assert.Equal([(1, 20, null), (2, 40, null), (3, 50, StopReason.Evaluations)], seen);
        Assert.Equal((StopReason.Custom, 3000), (custom.StopReason, custom.Evaluations));
    }

    [Fact]
    public void Constraints_over_variables_hold_at_every_evaluation()
    {
        Constraint[] constraints = [Constraint.AtMost(x => x[0] + x[1], 1), Constraint.AtLeast(x => x[2], 2), Constraint.EqualTo(x => x[0] - x[1], 1)];

        var (result, history) = Run(Box(3), Options(2000) with { Constraints = constraints }, Bowl);

        Assert.All(history, sample => Assert.True(sample.Point is [var x, var y, >= 2] && x + y <= 1 && Math.Abs(x - y - 1) <= 1e-6));
        AssertClose([1, 0, 2], result.Best!.Point, 1e-2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_feasible_point_beats_a_better_value_that_misses_an_output_constraint(int parallelism)
    {
        var optimizer = new Optimizer([Variable.Fixed("k", 1), Variable.Real("x", -5, 5)], Options(1000) with { OutputConstraints = 1, Parallelism = parallelism });

        var best = optimizer.RunConstrained((point, constraints) =>
        {
            constraints[0] = point[1] > 4 ? double.NaN : 3 - point[1];
            return Bowl(point);
        }).Best!;

        Assert.True(best.IsFeasible);
        AssertClose([3], best.ValuesOf("x"), 1e-2);
        Assert.All(optimizer.GetHistory(), sample => Assert.Equal(sample.Point[1] > 4, double.IsNaN(sample.Value)));
    }

    [Fact]
    public void Misuse_is_refused_with_its_cause()
    {
        var optimizer = New();
        var throwing = new Optimizer(Box(1), Options(9) with { Constraints = [Constraint.AtMost(_ => throw new IOException(), 0)] });
        Assert.Throws<IOException>(() => throwing.Run(Bowl));

        Assert.Contains("a constraint has thrown", Refusal(() => throwing.Run(Bowl)));
        Assert.Contains("given 20 points, but returned 1", Refusal(() => optimizer.RunBatches(_ => [1])));
        Assert.Contains("middle of a Run", Refusal(() => optimizer.Run(_ => optimizer.GetStatus().Evaluations)));
        Assert.Contains("KeepHistory", Refusal(new Optimizer(Box(1)).GetHistory));
        Assert.Contains("RunConstrained", Refusal(() => new Optimizer(Box(1), new() { OutputConstraints = 1 }).Run(Bowl)));
        Assert.NotNull(optimizer.Ask());
        Assert.Contains("must be told", Refusal(() => optimizer.Run(Bowl)));

        static string Refusal(Func<object> misuse) => Assert.Throws<InvalidOperationException>(misuse).Message;
    }

    private static Optimizer New(int parallelism = 1) => new(Box(3), Options(130) with { Parallelism = parallelism });
}
