using System.Globalization;
using System.Text;
using OrleansPso.Execution.Attempts;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Templates;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class TemplateTests
{
    private const string Deck = """
        [variables]
        x = { min = -100, max = 100 }
        k = { type = "integer", min = 0, max = 99 }
        w = { min = 0, max = 9, size = 2 }
        metal = { choices = ["Grün", "brass"] }
        [derived]
        clay = "1 - x"
        load = "2 * stress"
        [objective]
        command = ["simulate"]
        templates = ["deck"]
        """;

    private static readonly FieldValues Values = new([0.25, 7, 1, 2.5, 0], Seed: 1234, Slot: 3, Cores: 4);

    [Theory]
    [InlineData("{{x}} {{ w[ 1 ] }} {{w}} {{k}} {{metal}} {{x:F3}}", "0.25 2.5 1.0 2.5 7 Grün 0.250")]
    [InlineData("{{1 - x}} {{2 * x + clay}} {{clay:F1}} {{w[-1]}} {{2 * w}}", "0.75 1.25 0.8 2.5 2.0 5.0")]
    [InlineData("{{2 * k + 1}} {{k / 7}} {{4 * x}} {{round(w[1])}}", "15 1.0 1.0 3")]
    [InlineData("{{k > 5 ? x : 2}} {{k > 5 ? x : 2:F1}} {{sum(w[1:])}} {{max(x,1)}} {{max(x,1),5}}", "0.25 0.2 2.5 1.0   1.0")]
    [InlineData("[{{x:10.3f}}|{{x:12.4e}}|{{k:5d}}|{{x,10:F3}}|{{x, 10:F3}}]", "[     0.250|  2.5000e-01|    7|     0.250|     0.250]")]
    [InlineData("[{{x,-8:F2}}|{{k:03d}}|{{x:+.1E}}|{{metal,6}}|{{metal:6s}}|{{x,6}}|{{k,3}}]", "[0.25    |007|+2.5E-01|  Grün|Grün  |  0.25|  7]")]
    [InlineData("{{pso.seed}} {{pso.slot + 5000}} {{pso.cores}}", "1234 5003 4")]
    [InlineData("""{"a":{{x}}} {{{k}}} {{k}}{{k}} {{k""", """{"a":0.25} {7} 77 {{k""")]
    public void Placeholders_are_filled_in(string text, string expected) => Assert.Equal(expected, WithDeck(text).Templates.Parse(text).Render(Values));

    [Theory]
    [InlineData("{{1, 2}, {3, 4}} {{0}} {{ 1 + 2 }} {{a, b}} {{ user.name | upper }}", false)]
    [InlineData("{{x, 1}}", true)]
    [InlineData("{{ x | round(2) }}", true)]
    [InlineData("{{ x + offset }}", true)]
    [InlineData("{{1 - metl}}", true)]
    public void Other_braces_stay_text_with_a_notice_if_they_mention_a_variable(string text, bool isNoticed)
    {
        var problem = WithDeck("{{x}}\n" + text);

        Assert.Equal(text, problem.Templates.Parse(text).Render(Values));
        Assert.Equal(isNoticed, problem.Notices.Any(notice => notice.StartsWith($"deck:2: {text} is not filled in", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("{{x,6:F3}}", "'-100.000' needs 8 characters, but the field has 6")]
    [InlineData("{{k,1}}", "'99' needs 2")]
    [InlineData("{{metal,4}}", "'brass' needs 5")]
    [InlineData("{{x:5d}}", "for integers")]
    [InlineData("{{metal:F2}}", "is text")]
    [InlineData("{{x:3f.}}", "not a number format")]
    [InlineData("{{x,1000}}", "from 1 to 999")]
    [InlineData("{{xx,10:F3}}", "did you mean 'x'")]
    [InlineData("{{pso.sed}}", "did you mean 'pso.seed'")]
    [InlineData("{{load}}", "depends on the output 'stress'")]
    [InlineData("{{2 * w[2]}}", "no element 2")]
    public void A_placeholder_that_could_not_be_filled_in_is_refused_with_its_line(string text, string cause) => AssertRefused(() => WithDeck("\r\n" + text), "deck:2", cause);

    [Fact]
    public void A_width_alone_gives_as_many_digits_as_fit()
    {
        var random = new Random(1);
        for (var sample = 0; sample < 2000; sample++)
        {
            var (value, width) = (((2 * random.NextDouble()) - 1) * Math.Pow(10, random.Next(-120, 121)), random.Next(9, 25));
            var format = FieldFormat.Parse($"{width}", null);

            var text = format.Write(value, isWhole: false);

            // Beside the exponent's digits, a sign, a digit, a point, an E and its sign take five places.
            var decimals = width - 5 - (Math.Abs(Math.Log10(Math.Abs(value))) > 99 ? 3 : 2);
            var read = double.Parse(text, CultureInfo.InvariantCulture);
            Assert.Equal((width, true, read), (text.Length, text.AsSpan().ContainsAny('.', 'E'), format.Round(read)));
            Assert.Equal(value, read, Math.Abs(value) * 0.51 * Math.Pow(10, -decimals));
        }
    }

    [Fact]
    public void A_template_without_a_placeholder_gets_a_warning() => Assert.Single(WithDeck("{k} {x}").Notices, notice => notice.Contains("has no placeholder"));

    [Fact]
    public void A_run_of_release_1_keeps_the_text_and_the_digits_that_it_began_with()
    {
        const string Text = "{{x:F1}} {{1 - k}} {{k,1}}";
        var old = ProblemLoader.Open(new("p.toml", Deck, [], [new("deck", Encoding.UTF8.GetBytes(Text), false)]));
        var today = ProblemLoader.Open(WithDeck("{{x:F1}}").Pin());

        Assert.Equal("0.2 {{1 - k}} {{k,1}}", old.Templates.Parse(Text).Render(Values));
        Assert.Equal((0, 0.1), (old.Space.VariableAt(0).Step, Math.Round(today.Space.VariableAt(0).Step, 9)));
    }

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

        var file = new InputFile(new ProblemFile("deck", Bytes("C1 {{metal}}\r\n* 20 °C\n* µ"), Executable: false), WithDeck("").Templates);

        Assert.Equal(Bytes("C1 Grün\r\n* 20 °C\n* µ"), file.Content(Values));
    }

    private static Problem WithDeck(string text) => ReadWith(Deck, ("deck", text));
}
