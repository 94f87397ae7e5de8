using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class SearchPlannerTests
{
    private readonly SearchPlanner _planner = new(Layout.Of(new SearchSpace(Box(2))), GuidedParts.All);

    [Fact]
    public void Batches_double_and_local_searches_in_between_get_half_as_many_results()
    {
        var batches = new List<int>();
        for (var plan = _planner.Lean(SearchKind.First); batches.Count < 10; plan = _planner.Restart())
        {
            batches.Add(plan.Results);
            for (var result = 0; result < 100 * plan.Results; result++)
            {
                _planner.Charge(plan.Kind);
            }
        }

        Assert.Equal([6, 6, 12, 6, 24, 6, 6, 48, 6, 6], batches);
    }

    [Fact]
    public void Coordinate_searches_lengthen_while_they_pay_and_then_fade_out()
    {
        int[] lengths = [Turn(SearchKind.Global, pays: true), Turn(SearchKind.Global, true), Turn(SearchKind.Global, false), Turn(SearchKind.Local, false), Turn(SearchKind.Local, false)];

        Assert.Equal([50, 100, 200, 100, 0], lengths);

        int Turn(SearchKind after, bool pays)
        {
            if (_planner.After(after, hasPaid: false, hasCoordinateSearch: false) is not { Kind: SearchKind.Coordinate } plan)
            {
                return 0;
            }

            Assert.Equal(pays, _planner.After(plan.Kind, pays, hasCoordinateSearch: false).Kind == SearchKind.Polish);
            return plan.Results;
        }
    }

    [Fact]
    public void One_coordinate_search_at_a_time_is_enough() =>
        Assert.Equal(SearchKind.Global, _planner.After(SearchKind.Global, hasPaid: true, hasCoordinateSearch: true).Kind);
}
