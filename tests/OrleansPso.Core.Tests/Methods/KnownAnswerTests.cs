using MathNet.Numerics.Statistics;
using OrleansPso.Core.TestFunctions;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class KnownAnswerTests
{
    public static MatrixTheoryData<Method, SwarmMode> EveryMethodAndMode => new(AllMethods, Enum.GetValues<SwarmMode>());

    [Theory]
    [MemberData(nameof(EveryMethodAndMode))]
    public void Every_method_finds_the_minimum_of_a_quadratic(Method method, SwarmMode mode)
    {
        var options = Options(6000) with { Swarm = new() { Method = method, Mode = mode }, Stop = new() { Evaluations = 6000, Target = 8 + 1e-9 } };

        var best = Run(Box(2, -15, 15), options, x => (x[0] * x[0]) + (x[1] * x[1]) - (x[0] * x[1]) - (10 * x[0]) - (4 * x[1]) + 60).Result.Best!;

        // Undamped, the original swarm never settles.
        Assert.Equal(8, best.Value, method == Method.Original ? 1e-2 : 1e-6);
        AssertClose([8, 6], best.Point, method == Method.Original ? 0.2 : 2e-3);
    }

    [Theory]
    [InlineData("peaks", 3, -6.551133, 0.22828, -1.62553)]
    [InlineData("rastrigin", 5, 0, 0, 0)]
    public void Classic_finds_the_global_minimum_among_many_with_most_seeds(string function, double bound, double value, double x, double y)
    {
        var objective = BuiltInFunctions.Create(function, 2);
        var bests = Enumerable.Range(1, 10).Select(seed => Run(Box(2, -bound, bound), Options(4000) with { Seed = seed }, objective.Evaluate).Result.Best!);

        var found = bests.Where(best => Math.Abs(best.Value - value) < 1e-6).ToArray();

        Assert.InRange(found.Length, 8, 10);
        Assert.All(found, best => AssertClose([x, y], best.Point, 1e-4));
    }

    [Theory]
    [InlineData(false, -8.0)]
    [InlineData(true, -4.4)]
    public void Classic_converges_on_a_sphere_at_the_known_rate(bool ring, double medianLog)
    {
        var options = new OptimizerOptions { Swarm = Classic with { Topology = ring ? Topology.Ring() : Topology.Global }, Stop = new() { Iterations = 200 } };

        var logs = Enumerable.Range(1, 40).Select(seed => Math.Log10(new Optimizer(Box(10), options with { Seed = seed }).Run(Bowl).Best!.Value));

        Assert.Equal(medianLog, logs.Median(), 0.5);
    }

    [Theory]
    [InlineData(Method.Classic, double.NaN)]
    [InlineData(Method.Adaptive, double.NegativeInfinity)]
    [InlineData(Method.Spso2011, double.PositiveInfinity)]
    [InlineData(Method.FullyInformed, double.NaN)]
    public void A_run_recovers_from_a_start_of_failures(Method method, double failure)
    {
        var calls = 0;

        var (result, _) = Run(Box(2), Options(4000) with { Swarm = new() { Method = method } }, x => calls++ < 50 ? failure : Bowl(x));

        Assert.Equal(50, result.Failed);
        Assert.InRange(result.Best!.Value, 0, 1e-6);
    }
}
