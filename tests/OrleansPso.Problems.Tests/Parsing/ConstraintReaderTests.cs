using System.Text.Json;
using OrleansPso.Core.Constraints;
using OrleansPso.Problems.Errors;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ConstraintReaderTests
{
    [Theory]
    [InlineData("\"x + y <= 3\"", 1, 2, 0)]
    [InlineData("\"x + y <= 3\"", 2, 2, 1)]
    [InlineData("\"x >= 2 * y\"", 1, 2, 3)]
    [InlineData("\"0 <= x <= y\"", -1, -4, 4)]
    [InlineData("\"[x, y] <= 1\"", 2, 4, 3)]
    [InlineData("\"x + y == 2\"", 1, 1.0000009, 0)]
    [InlineData("\"x + y == 2\"", 1, 0, 1 - 1e-6)]
    [InlineData("{ expression = \"x + y == 2\", tolerance = 0.25 }", 1, 0, 0.75)]
    public void A_constraint_over_variables_is_measured_before_a_launch(string constraint, double x, double y, double violation)
    {
        var constraints = Read($"{Simulated}[constraints]\nc = {constraint}").Constraints;

        Assert.Equal(violation, constraints.OverVariables!.ViolationAt([x, y]), 1e-12);
        Assert.Equal(violation > 0 ? ["c"] : [], constraints.Violated([x, y]));
        Assert.Equal(0, constraints.OverOutputsCount);
    }

    [Theory]
    [InlineData("c1 + c2 == 4.7e-9", 1e-12, 1e-12, 2.7e-9, 2e-9)]
    [InlineData("c1 + c2 - 4.7e-9 == 0", 1e-12, 1e-12, 2.7e-9, 2e-9)]
    [InlineData("c1 == 2 * c2", 1e-12, 1e-9, 2e-9, 1e-9)]
    public void The_default_tolerance_shrinks_with_small_terms(string equality, double wrong1, double wrong2, double right1, double right2)
    {
        const string capacitor = "{ min = 1e-12, max = 1e-6, scale = 'log' }";
        var constraints = Read(WithVariables($"c1 = {capacitor}\nc2 = {capacitor}") + $"[constraints]\nc = '{equality}'").Constraints;

        Assert.Equal((1, 0), (constraints.Violated([wrong1, wrong2]).Count, constraints.Violated([right1, right2]).Count));
    }

    [Theory]
    [InlineData("i == 3e-9", 1e-9, false)]
    [InlineData("i == 3e-9", 3.0001e-9, true)]
    [InlineData("i == j", 1e-9, false)]
    [InlineData("i - j == 0", 3.0001e-9, true)]
    [InlineData("i == 0", 1e-5, true)]
    public void So_does_that_of_an_equality_over_outputs(string equality, double current, bool isMet)
    {
        var constraints = Read($"{Simulated}[constraints]\nc = '{equality}'").Constraints;

        Assert.Equal(isMet, constraints.MeasureOutputs([0, 0], JsonSerializer.SerializeToElement(new { i = current, j = 3e-9 })).Max() <= 0);
    }

    [Fact]
    public void Other_names_are_outputs_of_the_program()
    {
        var problem = Read(Simulated + """
            [constraints]
            early = "x <= 1"
            strong = "stress <= 10 * x"
            tuned = "pitch == 440"
            """);
        var outputs = JsonElement.Parse("""{"stress": [4, 12], "pitch": 440.00005}""");

        Assert.Equal((1, 3), (problem.Setup.Constraints!.Count, problem.Shape.Constraints));
        Assert.Equal([2, -0.00005, -0.00015], problem.Constraints.MeasureOutputs([1, 0], outputs), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(["strong"], problem.Constraints.Violated([1, 0], outputs));
    }

    [Fact]
    public void A_choice_can_be_required() => Assert.Equal(
        ["c"], Read(WithVariables("m = { choices = ['a', 'b'] }") + "[constraints]\nc = \"m == 'b'\"").Constraints.Violated([0]));

    [Fact]
    public void An_undefined_constraint_is_never_met()
    {
        var constraints = Read($"{Simulated}[constraints]\nc = \"sqrt(x) <= 1\"\nd = \"sqrt(load) <= 1\"").Constraints;

        Assert.Equal(["c"], constraints.Violated([-1, 0]));
        Assert.Throws<ExpressionException>(() => constraints.MeasureOutputs([0, 0], JsonElement.Parse("""{"load": -1}""")));
    }

    [Fact]
    public void The_tolerance_of_an_equality_is_stated() =>
        Assert.Contains(Read($"{Plane}[constraints]\nc = \"x == y\"").Notices, notice => notice.Contains("'c' counts as met within 1e-6", StringComparison.Ordinal));

    [Fact]
    public void An_output_that_looks_like_a_misspelled_variable_is_pointed_out() => Assert.Contains(
        Read(WithVariables("width = { min = 0, max = 1 }") + "[constraints]\nc = \"widht <= 1\"").Notices,
        notice => notice.StartsWith("p.toml:6: 'widht' is taken for an output", StringComparison.Ordinal));

    [Theory]
    [InlineData("\"x + y\"", "a comparison with <=, >= or ==")]
    [InlineData("\"x < 1\"", "write <= instead of <")]
    [InlineData("\"x != 1\"", "(a != b) == true")]
    [InlineData("\"x = 1\"", "comparisons are written")]
    [InlineData("\"xx <= 1\"", "unknown name 'xx'; did you mean 'x'?")]
    [InlineData("{ expression = \"x == 1\", tolerance = -1 }", "0 or more")]
    [InlineData("{ expression = \"x == 1\", tol = 1 }", "did you mean 'tolerance'?")]
    public void A_wrong_constraint_is_refused(string constraint, string cause) =>
        AssertRefused(() => Read($"{Plane}[constraints]\nc = {constraint}"), "p.toml:7", cause);
}
