using System.Globalization;

namespace OrleansPso.Execution.Tests;

public sealed class TemplateFileTests
{
    [Theory]
    [InlineData("{{1000 * x,6:F1}}", "'50000.0' needs 7 characters")]
    [InlineData("{{sqrt(-x)}}", "NaN")]
    [InlineData("{{x / 3:4d}}", "is not one")]
    public void A_formula_that_does_not_fit_its_field_fails_the_evaluation(string text, string cause)
    {
        using var rig = Rig.Shell("echo 1", "templates = ['deck']");
        rig.Folder.Write("deck", text);

        Assert.Contains(cause, rig.ErrorAt(50));
    }

    [Theory]
    [InlineData("{{x}}", 1)]
    [InlineData("{{x,20}}", 0)]
    public void A_number_past_20_characters_gets_a_notice(string text, int notices)
    {
        using var rig = Rig.Shell("cat deck", "templates = ['deck']");
        rig.Folder.Write("deck", $"{text}\n{text}");

        Assert.Empty(rig.Evaluate(0.5).Notices);
        Assert.Equal(notices, rig.Evaluate(8.724149672882643E-05).Notices.Count(notice => notice.Contains("{{x,20}}")));
    }

    [Fact]
    public void Files_and_arguments_are_the_same_under_a_decimal_comma()
    {
        using var rig = Rig.Shell("cat deck variables.json; echo $1", "templates = ['deck']");
        rig.Folder.Write("deck", "{{x}} {{x:F3}} {{x:E2}} {{x / 3,7}} {{x:.1e}}\n");
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" } };

        var trace = rig.Host.Trace([-12.5], default);

        Assert.Equal("-12.5 -12.500 -1.25E+001 -4.1667 -1.2e+01\n{\"x\":-12.5}\n-12.5\n", trace.Stdout);
        Assert.Equal(-12.5, trace.Evaluation.Value);
    }
}
