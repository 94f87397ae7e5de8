using System.Text.Json;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ObjectiveReaderTests
{
    private const string Head = "[variables]\nx = { min = -5, max = 5 }\nm = { choices = ['a', 'b'] }\n[objective]\n";

    [Fact]
    public void Every_setting_of_a_command_is_read()
    {
        var problem = ReadWith(
            Head + """
            command = ["ngspice", "-b", "filter.cir", 8, "{{x:F3}}"]
            templates = ["filter.cir"]
            files = ["models/"]
            stdin = "filter.cir"
            exit_codes = [0, 0xC0000005]
            env = { THREADS = 1, METAL = "{{m}}" }
            value = "abs(gain - x)"
            timeout = "10m"
            retries = 1
            cache = false
            max_parallel = 4
            [outputs]
            gain = { pattern = '^gain = (\S+)', file = "./out/a.txt" }
            loss = 'loss (\S+)'
            """,
            ("filter.cir", "R1 {{x}}"),
            ("models/a.lib", ""),
            ("unused.txt", ""));
        var spec = problem.Objective;

        Assert.Equal(["ngspice", "-b", "filter.cir", "8", "{{x:F3}}"], spec.Steps[0]);
        Assert.Equal(["filter.cir"], spec.Templates);
        Assert.Equal(["models/a.lib"], spec.Files);
        Assert.Equal([0, -1073741819], spec.ExitCodes);
        Assert.Equal(new Dictionary<string, string> { ["THREADS"] = "1", ["METAL"] = "{{m}}" }, spec.Environment);
        Assert.Equal((ObjectiveKind.Command, "filter.cir", TimeSpan.FromMinutes(10), 1, false, 4), (spec.Kind, spec.Stdin, spec.Timeout, spec.Retries, problem.Setup.Cache, spec.MaxParallel));
        Assert.Equal(1.5, spec.Value!.Evaluate([1, 0], JsonElement.Parse("""{"gain": 2.5}""")));
        Assert.Equal([("gain", "out/a.txt"), ("loss", null)], problem.Outputs.Select(output => (output.Name, output.File)));
        Assert.Equal(ProblemLimits.PatternTime, ((PatternOutput)problem.Outputs[0]).Pattern.MatchTimeout);
        Assert.Matches(((PatternOutput)problem.Outputs[0]).Pattern, "first line\ngain = 2");
    }

    [Fact]
    public void Any_exit_code_may_be_allowed() => Assert.Null(Read($"{Simulated}exit_codes = \"Any\"").Objective.ExitCodes);

    [Fact]
    public void What_an_expression_gives_is_an_output_named_value()
    {
        var problem = Read($"{Plane}value = 'abs(value - 3)'\n[constraints]\nc = 'value >= 0'");

        Assert.Equal(4, problem.Objective.Value!.Evaluate([0, 0], JsonElement.Parse("""{"value": -1}""")));
        Assert.Equal(1, problem.Constraints.OverOutputsCount);
    }

    [Fact]
    public void A_single_output_is_the_value() =>
        Assert.Equal(7, Read($"{Simulated}[outputs]\ndrag = 'Cd (.*)'").Objective.Value!.Evaluate([0, 0], JsonElement.Parse("""{"drag": 7}""")));

    [Theory]
    [InlineData("Rastrigin", "rastrigin")]
    [InlineData("BBOB:3:1", "bbob:3:1")]
    public void A_function_is_named_in_any_letter_case(string written, string name) =>
        Assert.Equal(name, Read(Plane.Replace("expression = \"x + y\"", $"function = \"{written}\"")).Objective.Function);

    [Theory]
    [InlineData("rastrign", "did you mean 'rastrigin'?")]
    [InlineData("bbob:25:1", "24")]
    public void An_unknown_function_is_refused(string name, string cause) =>
        AssertRefused(() => Read(Plane.Replace("expression = \"x + y\"", $"function = \"{name}\"")), "p.toml:5", cause);

    [Theory]
    [InlineData("", 4, "needs one of function, expression, command, worker, assembly")]
    [InlineData("expression = 'x'\ncommand = ['a']", 6, "only one of expression and command")]
    [InlineData("comand = ['a']", 5, "did you mean 'command'?")]
    [InlineData("function = 'sphere'", 5, "'m' is taken from a list")]
    [InlineData("expression = 'x +* 2'", 5, "objective.expression: expected")]
    [InlineData("expression = 'x + z'", 5, "unknown name 'z'")]
    [InlineData("expression = 'x + value'", 5, "unknown name 'value'")]
    [InlineData("expression = 'x'\nfiles = ['deck.cir']", 6, "it goes with command or worker or assembly")]
    [InlineData("command = []", 5, "needs a program")]
    [InlineData("command = 'python3 sim.py'", 5, "write [\"python3\", \"sim.py\"]")]
    [InlineData("command = [\n'a',\n'{{xx}}']", 7, "{{xx}}: 'xx' is not a variable; did you mean 'x'?")]
    [InlineData("command = ['a', '{{x[0]}}']", 5, "'x' is not an array")]
    [InlineData("command = ['a', '{{x:3f.}}']", 5, "write F3")]
    [InlineData("command = ['a', '{{x:D2}}']", 5, "is for integers")]
    [InlineData("command = ['a', '{{m:F1}}']", 5, "'m' is text")]
    [InlineData("command = ['a']\nenv = { 'A=B' = 1 }", 6, "environment variable")]
    [InlineData("command = ['a']\nretries = -1", 6, "from 0 to 100, but is -1")]
    [InlineData("command = ['a']\nexit_codes = []", 6, "lists no code")]
    [InlineData("command = ['a']\nexit_codes = 'all'", 6, "\"any\"")]
    [InlineData("command = ['a']\ncache = 'no'", 6, "true or false")]
    [InlineData("command = ['a']\ntemplates = ['deck.cri']", 6, "did you mean 'deck.cir'?")]
    [InlineData("command = ['a']\nstdin = 'absent'", 6, "there is no file 'absent'")]
    [InlineData("command = ['a']\nvalue = 'gian'\n[outputs]\ngain = 'g'", 6, "did you mean 'gain'?")]
    [InlineData("command = ['a']\n[outputs]\ng = 'g'\nh = 'h'", 4, "objective.value is missing")]
    [InlineData("command = ['a']\n[outputs]\ng = '(a'", 7, "outputs.g: Invalid pattern")]
    [InlineData("command = ['a']\n[outputs]\nx = 'x'", 7, "a variable has this name too")]
    [InlineData("command = ['a']\n[outputs]\ng = { pattern = 'g', file = '../out' }", 7, "within the evaluation's own directory")]
    [InlineData("worker = ['a', '{{x}}']", 5, "serves many evaluations")]
    [InlineData("worker = ['a']\n[outputs]\ng = 'g'", 6, "it goes with command")]
    [InlineData("assembly = 'deck.cir'", 5, "not a .NET assembly")]
    public void A_wrong_objective_is_refused(string lines, int line, string cause) =>
        AssertRefused(() => ReadWith(Head + lines, ("deck.cir", "text")), $"p.toml:{line}", cause);

    [Fact]
    public void An_unknown_placeholder_is_reported_with_the_line_of_its_template() =>
        AssertRefused(() => ReadWith($"{Simulated}templates = ['deck.cir']", ("deck.cir", "* title\r\nR1 {{x}}\r\nR2 {{r2}}")), "deck.cir:3", "'r2' is not a variable");

    [Fact]
    public void A_name_that_no_placeholder_can_hold_is_not_left_unfilled() => AssertRefused(
        () => Read("[variables]\nlearning-rate = { min = 0, max = 1 }\n[objective]\ncommand = ['a', '{{learning-rate}}']"), "p.toml:4", "rename it");

    [Fact]
    public void A_template_that_is_not_listed_as_one_is_pointed_out() => Assert.Contains(
        ReadWith(Head + "command = ['spice', 'deck.cir']", ("deck.cir", "R1 {{x}}")).Notices,
        notice => notice.StartsWith("'deck.cir' has placeholders", StringComparison.Ordinal));
}
