using OrleansPso.Core.TestFunctions.Formulas;

namespace OrleansPso.Core.Tests;

public sealed class KnownResultTests
{
    [Theory]
    [InlineData(Method.Guided, SwarmMode.Sync)]
    [InlineData(Method.Guided, SwarmMode.Async)]
    [InlineData(Method.Classic, SwarmMode.Sync)]
    public void A_run_goes_on_from_known_results_and_evaluates_none_of_them(Method method, SwarmMode mode)
    {
        var options = new OptimizerOptions { Seed = 1, Swarm = new() { Method = method, Mode = mode }, Stop = new() { Evaluations = 200 }, KeepHistory = true };
        var first = new Optimizer([Variable.Real("x", -5, 5).Array(4)], options);
        var before = first.Run(Valley).Best!.Value;
        KnownResult[] known = [.. first.GetHistory().Select(sample => new KnownResult(sample.Point, sample.Value))];

        var second = new Optimizer([Variable.Real("x", -5, 6).Array(4)], options with { KnownResults = known });
        var status = second.Run(Valley);

        Assert.Equal((200, 200), (status.Imported, status.Evaluations));
        Assert.InRange(status.Best!.Value, 0, before * 0.9);
        Assert.DoesNotContain(second.GetHistory(), sample => known.Any(result => result.Point.SequenceEqual(sample.Point)));

        static double Valley(ReadOnlySpan<double> x) => ClassicFunctions.Rosenbrock(x);
    }

    [Fact]
    public void Those_that_failed_or_are_not_allowed_are_left_out()
    {
        var optimizer = new Optimizer([Variable.Integer("k", 0, 4)], new()
        {
            Goal = Goal.Maximize,
            OutputConstraints = 1,
            KnownResults = [new([1], 7, [0]), new([1], 8, [0]), new([2], 9, [1]), new([3], double.NaN), new([5], 99, [0]), new([0.5], 99, [0])],
        });

        var status = optimizer.RunConstrained((point, _) => point[0]);

        Assert.Equal((2, 3, 7, 0), (status.Imported, status.Evaluations, status.Best!.Value, status.Best.Iteration));
    }

    [Fact]
    public void One_of_the_wrong_shape_is_refused()
    {
        Assert.Throws<ArgumentException>(() => new Optimizer([Variable.Real("x", 0, 1)], new() { KnownResults = [new([0, 0], 1)] }));
        Assert.Throws<ArgumentException>(() => new Optimizer([Variable.Real("x", 0, 1)], new() { KnownResults = [new([0], 1, [0])] }));
    }
}
