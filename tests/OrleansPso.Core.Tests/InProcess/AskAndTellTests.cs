using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class AskAndTellTests
{
    [Fact]
    public void Results_in_any_order_give_the_same_run()
    {
        var (optimizer, random, pending) = (new Optimizer(Box(3), Options(130)), new Random(1), new List<Trial>());
        while (!optimizer.IsFinished)
        {
            pending.AddRange(AskAll(optimizer));
            var trial = pending[random.Next(pending.Count)];
            pending.Remove(trial);
            var value = Bowl(trial.Point);
            Array.Clear(trial.Point);
            optimizer.Tell(trial, value);
        }

        Assert.Null(optimizer.Ask());
        Assert.Equal(Run(Box(3), Options(130), Bowl).History.Lines(), optimizer.GetHistory().Lines());
    }

    [Theory]
    [InlineData(SwarmMode.Sync, 0)]
    [InlineData(SwarmMode.Async, 1)]
    public void Only_async_mode_goes_on_while_results_are_out(SwarmMode mode, int offered)
    {
        var optimizer = new Optimizer(Box(3), Options(130) with { Swarm = Classic with { Mode = mode } });

        optimizer.Tell(AskAll(optimizer)[7], 1);

        Assert.Equal(Enumerable.Repeat((2L, 7), offered), AskAll(optimizer).Select(trial => (trial.Iteration, trial.Particle)));
    }

    [Fact]
    public void A_result_that_comes_after_the_end_still_counts()
    {
        var optimizer = new Optimizer(Box(3), Options(1) with { Swarm = Classic with { Mode = SwarmMode.Async }, Stop = new() { Target = 1 } });
        var trials = AskAll(optimizer);

        optimizer.Tell(trials[0], 1);
        Assert.True(optimizer.IsFinished);
        optimizer.Tell(trials[1], 0.5);

        Assert.Equal((StopReason.Target, 0.5), (optimizer.GetStatus().StopReason, optimizer.GetStatus().Best!.Value));
    }

    [Fact]
    public void A_wrong_tell_is_refused_and_changes_nothing()
    {
        var options = Options(130) with { OutputConstraints = 2 };
        var optimizer = new Optimizer(Box(3), options);
        var trial = optimizer.Ask()!;

        Assert.Throws<ArgumentException>(() => optimizer.Tell(trial, 1, 0));
        Assert.Throws<ArgumentException>(() => optimizer.Tell(new Optimizer(Box(3), options).Ask()!, 1, 0, 0));
        optimizer.Tell(trial, 1, -4, 0.5);
        Assert.Throws<ArgumentException>(() => optimizer.Tell(trial, 0, 0, 0));

        var told = Assert.Single(optimizer.GetHistory());
        Assert.Equal((1, 0.5), (told.Value, told.Violation));
    }

    [Fact]
    public void Many_threads_may_ask_and_tell_at_once()
    {
        var optimizer = new Optimizer(Box(3), Options(2000) with { Swarm = Classic with { Mode = SwarmMode.Async } });

        Parallel.For(0, 4, _ =>
        {
            while (optimizer.Ask() is { } trial)
            {
                optimizer.Tell(trial, Bowl(trial.Point));
            }
        });

        Assert.Equal(2000, optimizer.GetHistory().DistinctBy(sample => (sample.Iteration, sample.Particle)).Count());
    }

    private static List<Trial> AskAll(Optimizer optimizer) => [.. Enumerable.Range(0, 100).Select(_ => optimizer.Ask()).OfType<Trial>()];
}
