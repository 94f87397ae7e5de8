using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class ConvergenceTests
{
    private static readonly SearchDistribution Wide = SearchDistribution.Uncorrelated(Layout.Of(new SearchSpace(Box(2))), [0, 0], [2, 2]);

    [Theory]
    [InlineData(10.0, 10.001, false)]
    [InlineData(10.0, 10.0000000000001, true)]
    [InlineData(5.0, 10.001, true)]
    [InlineData(5.0, 11.0, false)]
    public void A_search_is_finished_to_the_last_digits_only_if_it_holds_the_record(double record, double median, bool isReached)
    {
        var convergence = new Convergence(new(), rank: 2);

        for (var batch = 0; batch < 5; batch++)
        {
            convergence.Note(new Fitness(median, 0), improved: true, batchSize: 6);
        }

        Assert.Equal(isReached, convergence.IsReached(Wide, new Fitness(10, 0), new Fitness(record, 0)));
    }

    [Theory]
    [InlineData(0.0, true)]
    [InlineData(0.01, false)]
    public void A_search_ends_when_its_medians_have_long_stopped_falling(double fall, bool isReached)
    {
        var convergence = new Convergence(new(), rank: 2);

        for (var batch = 0; batch < 60; batch++)
        {
            convergence.Note(new Fitness(20 + (batch % 3) - (fall * batch), 0), improved: false, batchSize: 6);
        }

        Assert.Equal(isReached, convergence.IsReached(Wide, new Fitness(10, 0), new Fitness(10, 0)));
    }
}
