namespace OrleansPso.Cli.Tests;

public sealed class SearchCaseTests
{
    public SearchCaseTests() => Needs.SlowTests();

    [Fact]
    public async Task An_inactive_variable_reaches_the_program_but_no_result_and_its_export_starts_a_run()
    {
        using var problem = new Case(
            """
            variables = { kind = { choices = ["flat", "poly"] }, degree = { values = [2, 3, 5], when = 'kind == "poly"' } }
            objective.command = ["sh", "sim.sh", "{{kind}}", "{{degree}}"]
            stop.evaluations = 50
            """,
            """echo "$1 $2" >>"$SHARED/log"; if [ "$1" = flat ]; then echo 0; else echo "$2"; fi""");

        var (summary, rows) = await problem.FinishAsync();
        var export = problem.Folder.Write("earlier.csv", (await problem.ExportAsync("csv")).Stdout);

        Assert.Equal(["flat 2", "poly 2", "poly 3", "poly 5"], problem.Log().Order());
        Assert.Equal(["kind"], summary.At("best.variables").EnumerateObject().Select(variable => variable.Name));
        Assert.Equal(3, rows.Count(row => row.At("variables").TryGetProperty("degree", out _)));
        Assert.Contains(",flat,,", File.ReadAllText(export), StringComparison.Ordinal);
        Assert.Equal(0, (await problem.RunAsync("--set", $"start='{export}'", "--evaluations", "1")).Expect().Json().Number("best.value"));
    }

    [Fact]
    public async Task A_run_says_that_it_has_converged_or_ends_there_and_names_the_bounds_that_it_is_on()
    {
        using var problem = new Case("""
            variables = { w = { min = [-1, 2], max = [5, 9] }, far = { min = 0, max = 1e10 } }
            objective.expression = "(w[0] - 1)^2 + w[1] + (far - 3)^2"
            start = [{ w = [0, 4], far = 2 }]
            stop.evaluations = 2000
            """);

        var whole = (await problem.RunAsync()).Expect();
        var ended = (await problem.RunAsync("--set", "stop.converged=true", "--name", "ended")).Expect().Json();
        var shown = (await Pso.RunAsync(problem.Folder.Path, "status", "ended")).Expect();

        whole.Stderr.Mentions("has converged", "converged = true");
        Assert.Equal((2000, "converged"), (whole.Json().Number("evaluations"), ended.Text("stopReason")));
        Assert.Equal(2, ended.Number("best.value"), 1e-10);
        Assert.Equal(["w[1] lower"], ended.At("best.onBounds").EnumerateObject().Select(bound => $"{bound.Name} {bound.Value}"));
        shown.Stdout.Mentions("found nothing better", "On the lower bound: w[1].");
    }

    [Fact]
    public async Task A_run_in_which_most_points_fail_names_the_key_that_lets_it_go_on()
    {
        using var problem = new Case("""
            variables.x = { min = 0, max = 1, size = 4 }
            objective.expression = "sum((x - 0.3)^2) + 0 * sqrt(0.03 - abs(x[0] - 0.3)) + 0 * sqrt(0.03 - abs(x[1] - 0.3))"
            stop.evaluations = 2000
            """);

        (await problem.RunAsync()).Expect(1).Stderr.Mentions("[stop] failures");
        Assert.Equal(0, (await problem.RunAsync("--set", "stop.failures=1500")).Expect().Json().Number("best.value"), 1e-10);
    }
}
