using OrleansPso.Web.Views;

namespace OrleansPso.Web.Tests;

public sealed class BestRowsTests
{
    [Theory]
    [InlineData("min = 0, max = 10", 10, "upper")]
    [InlineData("min = 0, max = 10", 1e-9, "lower")]
    [InlineData("min = 0, max = 10", 0.01, null)]
    [InlineData("min = 1e-9, max = 1e9, scale = 'log'", 1e-6, null)]
    [InlineData("min = 0, max = 1, step = 0.3", 0.9, "upper")]
    [InlineData("type = 'integer', min = 1, max = 9", 1, "lower")]
    [InlineData("type = 'boolean'", 1, null)]
    [InlineData("choices = [3, 5]", 0, null)]
    [InlineData("min = 2, max = 2", 2, null)]
    public void Only_an_ordered_variable_that_can_move_sits_on_a_bound(string variable, double value, string? bound)
    {
        var problem = Journals.Parse($"[variables]\nx = {{ {variable} }}\n[objective]\nexpression = 'x'");

        Assert.Equal(bound, Assert.Single(BestRows.Of(problem, Journals.Entry(1, 1, 0, [value], 0)).Variables).Bound);
    }
}
