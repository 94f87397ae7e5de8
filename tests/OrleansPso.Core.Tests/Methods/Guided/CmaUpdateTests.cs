using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class CmaUpdateTests
{
    private static readonly SearchDistribution Start = SearchDistribution.Uncorrelated(Layout.Of(new SearchSpace(Box(2))), [3, 3], [1, 1]);

    [Fact]
    public void The_centre_goes_to_the_weighted_mean_of_the_better_half()
    {
        var learner = new CmaUpdate(Start);

        learner.Learn([[4, 3], [3, 4], [2, 3], [3, 2]]);

        // The weights are ln 2.5 and ln 1.25, over their sum.
        AssertClose([3.80416, 3.19584], learner.Distribution.Centre, 1e-5);
    }

    [Fact]
    public void The_shape_lies_down_along_a_valley_and_closes_in_on_its_floor()
    {
        var learner = new CmaUpdate(Start);
        var random = new RandomStream(1, 0, 0, Purpose.Adaptation);

        for (var generation = 0; generation < 100; generation++)
        {
            var distribution = learner.Distribution;
            var draws = Enumerable.Range(0, 12).Select(_ => distribution.Draw(distribution.Centre, 1, ref random));
            learner.Learn([.. draws.OrderBy(x => (1e4 * Math.Pow(x[0] - x[1], 2)) + Math.Pow(x[0] + x[1] - 2, 2))]);
        }

        var lengths = learner.Distribution.Correlations.Lengths;
        AssertClose([1, 1], learner.Distribution.Centre, 1e-5);
        Assert.InRange(lengths.Max() / lengths.Min(), 40, 250);
    }
}
