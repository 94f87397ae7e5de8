using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class StartReaderTests
{
    /// <summary>Its start begins on line 10.</summary>
    private static readonly string Mixed = WithVariables("""
        x = { min = 0, max = 1, step = 0.1 }
        w = { min = -5, max = 5, size = 2 }
        metal = { choices = ["steel", "brass"] }
        vent = { type = "boolean" }
        tour = { type = "permutation", size = 3 }
        """) + "[[start]]\n";

    [Fact]
    public void Points_are_read_in_order_and_what_they_lack_is_left_to_be_drawn()
    {
        const double Drawn = double.NaN;

        var starts = Read(Mixed + """
            x = 0.3
            w = [1, -2.5]
            metal = "brass"
            vent = true
            tour = [2, 0, 1]
            [[start]]
            "w[1]" = 4
            """).Setup.Starts;

        Assert.Equal([[0.3, 1, -2.5, 1, 1, 2, 0, 1], [Drawn, Drawn, 4, Drawn, Drawn, Drawn, Drawn, Drawn]], starts);
    }

    [Fact]
    public void A_variable_may_be_named_file() =>
        Assert.Equal([[1]], Read(WithVariables("file = { choices = ['a.csv', 'b.csv'] }") + "[[start]]\nfile = 'b.csv'").Setup.Starts);

    [Theory]
    [InlineData("x = 2", "is 2, outside its bounds of 0 to 1")]
    [InlineData("x = 0.25", "in steps of 0.1")]
    [InlineData("x = 'high'", "must be a number")]
    [InlineData("metl = 'steel'", "did you mean 'metal'?")]
    [InlineData("metal = 'stel'", "did you mean 'steel'?")]
    [InlineData("w = [1, 2, 3]", "an array of 2 values, not 3")]
    [InlineData("vent = 2", "not a choice of 'vent'")]
    [InlineData("tour = [0, 0, 1]", "each of 0 to 2 exactly once")]
    [InlineData("file = 'absent.csv'", "there is no file 'absent.csv'")]
    public void A_wrong_start_is_refused_with_its_line(string line, string cause) => AssertRefused(() => Read(Mixed + line), "p.toml:10", cause);
}
