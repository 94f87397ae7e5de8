namespace OrleansPso.Core.Tests;

public sealed class FruitlessStepTests
{
    [Theory]
    [InlineData(StopReason.Time)]
    [InlineData(StopReason.Cancelled)]
    public void A_run_that_finds_no_point_to_evaluate_still_stops(StopReason reason)
    {
        using var cancel = new CancellationTokenSource();
        var clock = new ManualClock();
        var optimizer = new Optimizer([Variable.Real("x", -5, 5)], new()
        {
            Constraints = [Constraint.AtMost(x => 1 + (x[0] * x[0]), 0)],
            Stop = new() { Time = TimeSpan.FromSeconds(reason == StopReason.Time ? 5 : 1e6) },
            Clock = clock,
            Progress = status =>
            {
                clock.Seconds = status.Iterations;
                if (reason == StopReason.Cancelled && status.Iterations == 5)
                {
                    cancel.Cancel();
                }
            },
        });

        var end = optimizer.Run(x => x[0], cancel.Token);

        Assert.Equal((reason, 0), (end.StopReason, end.Evaluations));
        Assert.InRange(end.Iterations, 5, 7);
    }
}
