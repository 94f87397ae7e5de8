using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Tests;

public sealed class LandscapeTests
{
    [Fact]
    public void The_grid_follows_each_scale_and_marks_broken_constraints()
    {
        var landscape = Landscape.Of(Journals.Parse("""
            [variables]
            c = { min = 5, max = 5 }
            n = { type = "integer", min = 1, max = 3 }
            r = { min = 1, max = 1e63, scale = "log" }
            [objective]
            expression = "c * n + log10(r)"
            [constraints]
            few = "n <= 2"
            """))!;

        Assert.Equal([1, 2], landscape.Columns);
        Assert.Equal([5, 10, 15, 6, 11, 16], Journals.Unpack(landscape.Values).Take(6).Select(value => Math.Round(value, 9)));
        Assert.Equal([false, false, true, false], Journals.Unpack(landscape.Excesses).Take(4).Select(excess => excess > 0));
    }

    [Fact]
    public void There_is_none_for_a_command_or_for_three_dimensions()
    {
        Assert.Null(Landscape.Of(Journals.Parse(TestProblems.Script("echo 1"))));
        Assert.Null(Landscape.Of(Journals.Parse(TestProblems.Sphere(3, 20, 100))));
    }
}
