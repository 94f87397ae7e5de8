using OrleansPso.Core.Methods.Guided.Allocation;

namespace OrleansPso.Core.Tests;

public sealed class RestartPlanTests
{
    [Fact]
    public void Batches_double_and_lean_descents_in_between_get_half_as_many_results()
    {
        var plan = new RestartPlan();
        var factors = new List<int>();

        while (factors.Count < 10)
        {
            factors.Add(plan.BatchFactor);
            plan.Charge(100 * plan.BatchFactor);
            plan.Advance();
        }

        Assert.Equal([1, 1, 2, 1, 4, 1, 1, 8, 1, 1], factors);
    }
}
