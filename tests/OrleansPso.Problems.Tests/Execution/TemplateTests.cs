using System.Globalization;
using System.Text;
using OrleansPso.Problems.Execution.Attempts;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Tests;

public sealed class TemplateTests
{
    [Fact]
    public void Placeholders_know_their_name_format_and_line()
    {
        var template = Template.Parse("{{r1}}\r\n\r\n{{ w[ 2 ] }} {{r1:F3}}");

        Assert.Equal([new("r1", null, 1), new("w[2]", null, 3), new("r1", "F3", 3)], template.Placeholders);
    }

    [Theory]
    [InlineData("{{1, 2}, {3, 4}}", "{{1, 2}, {3, 4}}")]
    [InlineData("{{{x}}}", "{7}")]
    [InlineData("""{"a":{{x}}}""", """{"a":7}""")]
    [InlineData("{{x}}{{x}} {{x", "77 {{x")]
    public void Other_braces_stay_text(string text, string expected) => Assert.Equal(expected, Template.Parse(text).Render(_ => "7"));

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1201, true)]
    [InlineData(28591, false)]
    public void A_template_keeps_its_encoding_and_line_ends(int codePage, bool withBom)
    {
        var encoding = Encoding.GetEncoding(codePage);
        byte[] Bytes(string text) => [.. withBom ? encoding.Preamble : [], .. encoding.GetBytes(text)];
        var file = new InputFile(new ProblemFile("deck", Bytes("C1 {{c}}\r\n* 20 °C\n* µ"), Executable: false), isTemplate: true);

        Assert.Equal(Bytes("C1 Grün\r\n* 20 °C\n* µ"), file.Content(_ => "Grün"));
    }

    [Fact]
    public void Files_and_arguments_are_the_same_under_a_decimal_comma()
    {
        using var rig = Rig.Shell("cat deck variables.json; echo $1", "templates = ['deck']");
        rig.Folder.Write("deck", "{{x}} {{x:F3}} {{x:E2}}\n");
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" } };

        var trace = rig.Host.Trace([-12.5], default);

        Assert.Equal("-12.5 -12.500 -1.25E+001\n{\"x\":-12.5}\n-12.5\n", trace.Stdout);
        Assert.Equal(-12.5, trace.Evaluation.Value);
    }
}
