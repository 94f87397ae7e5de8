namespace OrleansPso.Execution.Tests;

public sealed class ScorerTests
{
    [Theory]
    [InlineData("function = 'sphere'", 9)]
    [InlineData("expression = 'x^2 + 1'", 10)]
    [InlineData("function = 'sphere'\nvalue = '2 * value + x'", 21)]
    [InlineData("expression = 'x^2 + 1'\nvalue = '-value'", -10)]
    public void Functions_and_expressions_are_computed_without_the_disk(string objective, double expected)
    {
        using var rig = new Rig(objective);

        Assert.Equal(expected, rig.ValueAt(3));
        Assert.False(Directory.Exists(rig.Work));
    }

    [Theory]
    [InlineData("sqrt(x)", -1, "NaN")]
    [InlineData("1 / x", 0, "Infinity")]
    [InlineData("-1 / x", 0, "-Infinity")]
    public void A_value_that_is_not_finite_is_a_failure(string expression, double x, string shown)
    {
        using var rig = new Rig($"expression = '{expression}'");

        Assert.Contains($"is {shown},", rig.ErrorAt(x));
    }

    [Fact]
    public void Value_and_constraints_see_outputs_and_variables()
    {
        using var rig = Rig.Shell(
            """echo '{"gain": 2.5, "stress": [10, 40], "spare": NaN, "note": "NaN"}'""",
            "value = 'gain + x'\n[constraints]\nstrong = 'max(stress) <= 30'\nloud = 'gain >= 1'");

        var evaluation = rig.Evaluate(1);

        Assert.Equal(3.5, evaluation.Value);
        Assert.Equal(10, evaluation.Violation, 1e-6);
        Assert.Equal([10, -1.5], evaluation.Constraints!.Select(excess => Math.Round(excess, 6)));
        Assert.Equal("""{"gain":2.5,"stress":[10,40],"spare":null,"note":"NaN"}""", evaluation.Outputs);
    }

    [Theory]
    [InlineData("""{"value": NaN}""", "not a finite number")]
    [InlineData("""{"value": -Infinity}""", "not a finite number")]
    [InlineData("""{"value": 1e999}""", "not a finite number")]
    [InlineData("""{"value": [1]}""", "not a number")]
    [InlineData("""{"cost": 1}""", "no \"value\"")]
    [InlineData("""{"error": "no convergence"}""", "reported an error: no convergence")]
    [InlineData("""{"value": 1, "value": 2}""", "not valid JSON")]
    [InlineData("""{"value": 1, "note": "\ud800"}""", "not valid JSON")]
    [InlineData("{'value': 1}", "not valid JSON")]
    [InlineData("{\n\"value\": 1\n}", "on one line")]
    [InlineData("1,234", "ambiguous")]
    [InlineData("done", "'done', which is not a number")]
    [InlineData("", "printed nothing")]
    public void An_unusable_answer_fails_and_says_why(string answer, string cause)
    {
        using var rig = Rig.Shell($"cat <<'END'\n{answer}\nEND");

        Assert.Contains(cause, rig.ErrorAt(0).Split('\n')[0]);
    }

    [Fact]
    public void A_missing_output_is_named_beside_those_that_were_given()
    {
        using var rig = Rig.Shell("""echo '{"gian": 1}'""", "value = 'gain'");

        Assert.Matches("gain.*gian", rig.ErrorAt(0));
    }
}
