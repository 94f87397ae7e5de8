namespace OrleansPso.Cli.Tests;

public sealed class VariableCaseTests
{
    public VariableCaseTests() => Needs.SlowTests();

    /// <summary>The library's tests have every rule for the boundary.</summary>
    [Fact]
    public async Task A_diverging_swarm_stays_in_bounds_and_a_range_of_one_value_keeps_it()
    {
        using var problem = new Case("""
            variables = { a = { min = 0.001, max = 0.5 }, b = { min = 5, max = 30 }, x = { min = 2, max = 2 } }
            objective.expression = "(a - 0.1)^2 + (b - 7)^2 + x"
            swarm = { method = "classic", particles = 5, inertia = 1.2, boundary = "reflect" }
            stop.iterations = 2000
            """);

        var (summary, rows) = await problem.FinishAsync();

        Assert.Equal((2000, 0), (summary.Number("iterations"), summary.Number("failed")));
        Assert.All(rows, row => Assert.True((row.Number("variables.a"), row.Number("variables.b"), row.Number("variables.x")) is ( >= 0.001 and <= 0.5, >= 5 and <= 30, 2)));
    }

    [Fact]
    public async Task An_optimum_given_as_the_start_is_returned_exactly()
    {
        using var problem = new Case("""
            variables = { x = { min = -5, max = 5 }, r = { min = 100, max = 1e6, scale = "log" } }
            objective.expression = "abs(x - 0.1) + abs(r - 4700)"
            start = [{ x = 0.1, r = 4700 }]
            stop.evaluations = 100
            """);

        var summary = (await problem.RunAsync()).Expect().Json();

        Assert.Equal((0, 0.1, 4700), (summary.Number("best.value"), summary.Number("best.variables.x"), summary.Number("best.variables.r")));
    }

    [Theory]
    [InlineData("x = { min = 5, max = -5 }", "", 3, "max")]
    [InlineData("x = { min = -1, max = 1, scale = 'log' }", "", 3, "log")]
    [InlineData("x = { min = 0, max = 1 }", "[swarm]\npartciles = 30", 7, "'particles'")]
    [InlineData("x = { min = 0, max = 1 }", "[[start]]\nx = 1.5", 7, "1.5")]
    public async Task A_wrong_problem_is_refused_with_file_line_and_cause(string variable, string rest, int line, string cause)
    {
        using var problem = new Case($"[variables]\n{variable}\n[objective]\nexpression = 'x'\n{rest}");

        Assert.Matches($"case.toml:{line}: .*{cause}", (await problem.RunAsync()).Expect(2).Stderr);
    }

    [Fact]
    public async Task The_best_variables_give_exactly_the_best_value_by_hand()
    {
        using var problem = new Case(
            """
            goal = "maximize"
            variables = { r = { min = 1e-9, max = 1e3, scale = "log" }, s = { min = 0, max = 1, step = 0.1 } }
            objective.command = ["sh", "sim.sh", "{{r}}", "{{s}}"]
            stop.evaluations = 60
            """,
            """echo $2 >> "$SHARED/log"; awk "BEGIN { printf \"%.17g\", $2 * (0.7 - $2) - ($1 - 0.3) * ($1 - 0.3) }" """);

        var summary = (await problem.RunAsync()).Expect().Json();

        var (r, s) = (summary.Number("best.variables.r"), summary.Number("best.variables.s"));
        Assert.Equal((s * (0.7 - s)) - ((r - 0.3) * (r - 0.3)), summary.Number("best.value"));
        Assert.All(problem.Log(), step => Assert.Matches(@"^[01]\.\d$", step));
    }

    [Fact]
    public async Task An_integer_is_seen_as_one_and_its_ends_are_as_likely_as_its_middle()
    {
        using var problem = new Case(
            """
            variables.n = { type = "integer", min = 0, max = 3, size = 100 }
            objective.command = ["sh", "sim.sh", "{{n}}"]
            swarm = { method = "classic", particles = 40 }
            stop.iterations = 1
            """,
            """printf '%s\n' $1 >> "$SHARED/log"; echo 0""");

        (await problem.RunAsync("--slots", "1")).Expect();

        var counts = problem.Log().CountBy(text => text).OrderBy(count => count.Key).ToList();
        Assert.Equal(["0", "1", "2", "3"], counts.Select(count => count.Key));
        Assert.All(counts, count => Assert.InRange(count.Value, 880, 1120));
    }

    [Fact]
    public async Task A_choice_stays_text_in_arguments_and_in_CSV()
    {
        using var problem = new Case(
            """
            variables.c = { choices = ["a b; rm x", "=1+1", "<b>", "$(id)"] }
            objective.command = ["sh", "sim.sh", "{{c}}"]
            stop.evaluations = 20
            """,
            """echo "$#:$1" >> "$SHARED/log"; echo 0""");

        (await problem.RunAsync()).Expect();

        Assert.Equal(["1:$(id)", "1:<b>", "1:=1+1", "1:a b; rm x"], problem.Log().Order(StringComparer.Ordinal));
        var csv = (await problem.ExportAsync("csv")).Stdout;
        Assert.Contains("=1+1", csv);
        Assert.DoesNotMatch("(?m)(^|,)\"?=", csv);
    }
}
