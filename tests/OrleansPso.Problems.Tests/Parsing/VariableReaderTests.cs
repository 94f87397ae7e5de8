using System.Globalization;
using OrleansPso.Problems.Model;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class VariableReaderTests
{
    [Theory]
    [InlineData("values = [50, 25, 32.5]", "25", "50")]
    [InlineData("values = ['small', 'medium', 'large']", "\"small\"", "\"large\"")]
    [InlineData("type = 'integer', min = 1, max = 1000, scale = 'log'", "1", "1000")]
    [InlineData("min = [0, 1], max = [5, 9]", "[0.0,1.0]", "[5.0,9.0]")]
    [InlineData("type = 'integer', min = 1, max = [5, 9], size = 2", "[1,1]", "[5,9]")]
    [InlineData("min = [1, 0.5], max = 100, scale = 'log'", "[1.0,0.5]", "[100.0,100.0]")]
    public void An_ordered_variable_reaches_from_its_lowest_value_to_its_highest(string keys, string lowest, string highest)
    {
        var problem = Read(WithVariables($"v = {{ {keys} }}"));

        Assert.Equal(($"{{\"v\":{lowest}}}", $"{{\"v\":{highest}}}"), (At(problem.Space.Lower), At(problem.Space.Upper)));
        Assert.True(problem.Space.VariableAt(0).IsOrdered);

        string At(double[] position)
        {
            var point = new double[position.Length];
            problem.Space.Decode(position, point);
            return problem.JsonOf(point);
        }
    }

    [Theory]
    [InlineData("min = [0, 1], max = [5, 9, 9]", "3 bounds", "2 elements")]
    [InlineData("min = [0, 1], max = 5, size = 3", "2 bounds", "3 elements")]
    [InlineData("min = [0, 10], max = [5, 9]", "'v[1]'", "above max")]
    [InlineData("min = [], max = []", "size must be from 1")]
    [InlineData("values = []", "an array such as")]
    [InlineData("values = [1, 2, 1]", "listed twice")]
    [InlineData("type = 'integer', min = 0, max = 9, scale = 'log'", "min above 0")]
    public void Wrong_lists_and_bounds_are_refused_with_the_cause(string keys, params string[] causes) =>
        AssertRefused(() => Read(WithVariables($"v = {{ {keys} }}")), "p.toml:2", causes);

    private static readonly Problem Mixed = Read(WithVariables("""
        x = { min = -5, max = 5 }
        r1 = { min = 100, max = 1e6, scale = "log" }
        plate = { min = 0.1, max = 1, step = 0.1 }
        teeth = { type = "integer", min = 12, max = 60 }
        pack = { min = 10, max = 50, step = 5 }
        metal = { choices = ["a b; rm x", 4.7, 10, false] }
        vent = { type = "boolean", size = 2 }
        tour = { type = "permutation", size = 3 }
        n = 3
        g = { value = 9.81 }
        mesh = "fine"
        """));

    private static readonly double[] Point = [1e-7, 4700, 0.3, 13, 15, 0, 1, 0, 2, 0, 1, 3, 9.81, 0];

    [Fact]
    public void Every_kind_reaches_the_optimizer() => Assert.Equal(
        "Real Log Stepped Integer Stepped Choice Boolean Permutation Fixed Fixed Fixed", string.Join(' ', Mixed.Space.Variables.Select(variable => variable.Kind)));

    [Fact]
    public void A_program_sees_each_kind_as_it_was_written() => Assert.Equal(
        """{"x":1E-07,"r1":4700.0,"plate":0.3,"teeth":13,"pack":15,"metal":"a b; rm x","vent":[true,false],"tour":[2,0,1],"n":3,"g":9.81,"mesh":"fine"}""",
        Mixed.JsonOf(Point));

    [Fact]
    public void Choices_keep_their_type() => Assert.Equal(["a b; rm x", "4.7", "10", "false"], Enumerable.Range(0, 4).Select(i => Mixed.Variables.Format(5, i)));

    [Fact]
    public void There_is_one_column_for_each_scalar() =>
        Assert.Equal("x r1 plate teeth pack metal vent[0] vent[1] tour[0] tour[1] tour[2] n g mesh", string.Join(' ', Mixed.Variables.Columns));

    [Theory]
    [InlineData("r1", null, "4700.0")]
    [InlineData("r1", "F3", "4700.000")]
    [InlineData("r1", "0.00E+00", "4.70E+03")]
    [InlineData("teeth", "D4", "0013")]
    [InlineData("tour", null, "2 0 1")]
    [InlineData("vent[0]", null, "true")]
    [InlineData("vent", "D", "1 0")]
    public void A_placeholder_is_filled_the_same_in_any_locale(string name, string? format, string expected)
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;

        Assert.Equal(expected, Mixed.Templates.Parse("{{" + name + (format is null ? "" : ":") + format + "}}").Render(new(Point)));
    }

    [Theory]
    [InlineData("x = { min = 5, max = 1 }", "min (5) is above max (1)")]
    [InlineData("x = { min = -1, max = 1, scale = \"log\" }", "log scale needs min above 0")]
    [InlineData("x = { min = 1, max = 9, scale = \"log\", step = 1 }", "don't go with a log scale")]
    [InlineData("x = { min = 0, max = 1, step = 0 }", "step must be")]
    [InlineData("x = { min = 0, mx = 1 }", "did you mean 'max'?")]
    [InlineData("x = { min = 0 }", "variables.x.max is missing")]
    [InlineData("x = { min = 0, max = inf }", "finite number")]
    [InlineData("x = { min = \"1k\", max = 5 }", "without quotes")]
    [InlineData("x = { min = 0, max = 1, value = 0.5 }", "[[start]]")]
    [InlineData("x = [-5, 5]", "{ min = 0, max = 1 }")]
    [InlineData("x = { type = \"int\", min = 0, max = 1 }", "did you mean 'integer'?")]
    [InlineData("x = { type = \"integer\", min = 0.5, max = 3 }", "whole number")]
    [InlineData("x = { type = \"boolean\", min = 0 }", "doesn't apply to a variable of type boolean")]
    [InlineData("x = { type = \"permutation\" }", "size is missing")]
    [InlineData("x = { choices = [] }", "at least 1 choice")]
    [InlineData("x = { choices = [\"a\", \"a\"] }", "\"a\" is listed twice")]
    [InlineData("x = { choices = [[1], [2]] }", "text, a number or a boolean")]
    [InlineData("x = { min = 0, max = 1, size = 1_000_000_000 }", "from 1 to 100,000")]
    [InlineData("\"w[0]\" = 1", "size = N makes an array")]
    public void A_wrong_variable_is_refused_with_its_line(string line, string cause) => AssertRefused(() => Read(WithVariables(line)), "p.toml:2", cause);

    [Theory]
    [InlineData("", "at least one variable")]
    [InlineData("a = { min = 0, max = 1, size = 60000 }\nb = { min = 0, max = 1, size = 60000 }", "at most 100000")]
    public void A_fault_of_all_variables_is_reported_at_their_header(string lines, string cause) =>
        AssertRefused(() => Read(WithVariables(lines)), "p.toml:1", cause);
}
