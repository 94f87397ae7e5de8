using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class PerturbationTests
{
    private static readonly Variable[] Small = [Variable.Integer("n", -2, 2), Variable.Choice("c", 3), Variable.Permutation("p", 4)];

    public static TheoryData<Method> EveryMethod => [.. AllMethods];

    [Theory]
    [MemberData(nameof(EveryMethod))]
    public void Every_point_of_a_small_space_is_evaluated_once_and_the_run_ends(Method method)
    {
        foreach (var mode in Enum.GetValues<SwarmMode>())
        {
            var (result, history) = Run(Small, Options(1000) with { Swarm = new() { Method = method, Mode = mode } }, x => x[0] + x[1] + x[2]);

            Assert.Equal((StopReason.Exhausted, 5 * 3 * 24), (result.StopReason, result.Evaluations));
            Assert.Distinct(history.Select(sample => Fingerprint.Of(sample.Point)));
        }
    }

    [Fact]
    public void The_last_unseen_point_of_thousands_is_found()
    {
        var (result, _) = Run([Variable.Integer("n", 1, 16).Array(3)], Options(5000), Bowl);

        Assert.Equal((StopReason.Exhausted, 4096), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public void The_few_feasible_points_of_a_vast_space_are_all_evaluated_and_the_run_ends()
    {
        var options = Options(1000) with { Constraints = [Constraint.EqualTo(x => x.Count(1.0), 2)] };

        var (result, _) = Run([Variable.Boolean("on").Array(24)], options, x => x.IndexOf(1.0));

        Assert.Equal((StopReason.Exhausted, 24 * 23 / 2), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public void A_swarm_that_has_collapsed_into_a_corner_still_uses_its_budget()
    {
        var (result, _) = Run(Box(2), Options(3000), x => x[0] + x[1]);

        Assert.Equal((StopReason.Evaluations, 3000, -10), (result.StopReason, result.Evaluations, result.Best!.Value));
    }

    [Fact]
    public void Most_particles_bring_a_new_point_long_after_the_optimum_is_found()
    {
        var (result, _) = Run([Variable.Boolean("on").Array(30)], Options(10_000), x => x.Count(1.0));

        Assert.Equal(0, result.Best!.Value);
        Assert.InRange(result.Evaluations / (20.0 * result.Iterations), 0.6, 1);
    }
}
