using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class ConditionTests
{
    private static readonly Variable[] Nested =
        [Variable.Choice("kernel", 2), Variable.Integer("degree", 2, 4).When(x => x[0] == 1), Variable.Ordered("shift", 1, 5).When(x => x[1] >= 3)];

    public static TheoryData<Method> Methods => [.. AllMethods];

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_inactive_variable_makes_no_new_point_under_any_method(Method method)
    {
        var (result, history) = Run(Nested, Options(100) with { Swarm = new() { Method = method } }, x => x[0] + x[1] + x[2]);

        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.Equal(["0 2 1", "1 2 1", "1 3 1", "1 3 5", "1 4 1", "1 4 5"], history.Select(sample => string.Join(' ', sample.Point)).Order());
        Assert.Equal((1, 0), (result.Best!.ValuesOf("kernel").Length, result.Best.ValuesOf("degree").Length));
    }

    [Fact]
    public void A_repair_that_changes_a_choice_brings_its_variables_up_to_date()
    {
        var (_, history) = Run(Nested, Options(100) with { Constraints = [Constraint.AtMost(x => x[0], 0)] }, _ => 0);

        Assert.Equal([0, 2, 1], history.Single().Point);
    }
}
