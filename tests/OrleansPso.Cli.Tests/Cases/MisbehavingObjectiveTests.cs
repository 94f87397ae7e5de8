namespace OrleansPso.Cli.Tests;

public sealed class MisbehavingObjectiveTests
{
    public MisbehavingObjectiveTests() => Needs.SlowTests();

    [Fact]
    public async Task A_run_recovers_from_NaN_and_infinity_at_its_first_50_points()
    {
        using var problem = Case.OfScript(
            """
            echo >> "$SHARED/log"; n=$(wc -l < "$SHARED/log")
            if [ $n -le 25 ]; then echo nan; elif [ $n -le 50 ]; then echo -inf; else awk "BEGIN { print ($1 - 0.5) ^ 2 }"; fi
            """,
            evaluations: 150);

        var (summary, rows) = await problem.FinishAsync("--slots", "1");

        Assert.Equal(50, summary.Number("failed"));
        Assert.Equal(50, rows.Count(row => row.Text("status") == "failed"));
        Assert.InRange(summary.Number("best.value"), 0, 1e-3);
    }

    [Fact]
    public async Task A_command_that_always_fails_ends_the_run_early_with_its_stderr()
    {
        using var problem = Case.OfScript("""echo >> "$SHARED/log"; echo 'licence expired' >&2; exit 1""", evaluations: 100_000);

        var outcome = (await problem.RunAsync()).Expect(1);

        Assert.Contains("sh sim.sh", outcome.Stderr);
        Assert.Contains("licence expired", outcome.Stderr);
        Assert.InRange(problem.Log().Length, 1, 200);
    }

    [Fact]
    public async Task A_command_that_does_not_exist_ends_the_run_and_is_named()
    {
        using var problem = new Case("variables.x = { min = 0, max = 1 }\nobjective.command = ['no-such-simulator', '-b']");

        Assert.Contains("no-such-simulator -b", (await problem.RunAsync()).Expect(1).Stderr);
    }

    [Fact]
    public async Task A_retried_point_is_counted_once()
    {
        using var problem = Case.OfScript("""echo $1 >> "$SHARED/log"; [ $(grep -cxF $1 "$SHARED/log") = 2 ] && echo $1""", evaluations: 30, "retries = 1");

        var (summary, rows) = await problem.FinishAsync();

        Assert.Equal((30, 0), (summary.Number("evaluations"), summary.Number("failed")));
        Assert.Equal(rows.SelectMany(row => Enumerable.Repeat(row.Number("variables.x"), 2)).Order(), problem.Log().Select(Case.Number).Order());
    }

    [Fact]
    public async Task Hangs_and_native_crashes_are_recorded_and_the_run_goes_on()
    {
        using var problem = Case.OfScript(
            "ulimit -c 0; case $1 in 0.[89]* | 1.0) sleep 600;; 0.[67]*) kill -SEGV $$;; esac; echo $1", evaluations: 40, "timeout = '3s'");

        var (_, rows) = await problem.FinishAsync("--slots", "8", "--set", "swarm.method=classic");

        Assert.Equal(40, rows.Count);
        Assert.Equal(rows.Select(row => row.Number("variables.x") switch { >= 0.8 => "timeout", >= 0.6 => "failed", _ => "ok" }), rows.Select(row => row.Text("status")));
        Assert.Equal(3, rows.DistinctBy(row => row.Text("status")).Count());
    }

    [Fact]
    public async Task A_gigabyte_of_output_takes_no_memory_to_speak_of()
    {
        Needs.Linux();
        using var problem = Case.OfScript(
            """echo 'f = 1.5D+03'; head -c 1000000000 /dev/zero; awk '/VmHWM/ { print $2 }' /proc/$PPID/status > "$SHARED/log" """,
            evaluations: 1,
            "value = 'f'\n[outputs]\nf = { pattern = 'f = (\\S+)' }");

        Assert.Equal(1500, (await problem.RunAsync()).Expect().Json().Number("best.value"));
        Assert.InRange(Case.Number(problem.Log().Single()), 1, 300 * 1024);
    }

    [Fact]
    public async Task The_user_is_told_where_the_files_of_the_best_and_of_a_failure_are()
    {
        using var problem = Case.OfScript("echo $1 > result.txt; case $1 in 0.[6-9]*) exit 1;; esac; echo $1", evaluations: 16);

        var outcome = (await Pso.RunAsync(problem.Folder.Path, "run", Case.ProblemFile, "--set", "swarm.method=classic")).Expect();

        var best = Assert.Single(Directory.GetDirectories(problem.Folder.Path, "best-*", SearchOption.AllDirectories));
        var least = (await problem.ExportAsync("jsonl")).JsonLines().Min(row => row.Number("variables.x"));
        Assert.Equal(least, Case.Number(File.ReadAllText(Path.Combine(best, "result.txt"))));
        Assert.Contains(Path.GetFileName(best), outcome.Stdout + outcome.Stderr);
        Assert.Contains("failed-1-", outcome.Stdout + outcome.Stderr);
        Assert.Empty(Directory.GetDirectories(problem.Folder.Path, "running-*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Secrets_do_not_reach_the_objective()
    {
        using var problem = Case.OfScript("""env > "$SHARED/log"; echo 1""", evaluations: 1);
        (problem.Environment["PSO_TOKEN"], problem.Environment["PGPASSWORD"], problem.Environment["PSO_CLUSTER"]) = ("secret-token", "secret-password", "");

        (await problem.RunAsync()).Expect();

        Assert.Equal(["PSO_ATTEMPT", "PSO_EVALUATION"], problem.Log().Select(entry => entry.Split('=')[0])
            .Intersect(["PSO_ATTEMPT", "PSO_EVALUATION", "PSO_TOKEN", "PGPASSWORD", "PSO_CLUSTER"]).Order());
    }
}
