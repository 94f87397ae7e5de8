namespace OrleansPso.Cli.Tests;

public sealed class RunAndResumeTests : Workspace
{
    [Fact]
    public async Task A_finished_run_goes_on_only_with_a_higher_total_and_can_be_deleted()
    {
        var run = (await PsoAsync("run", "bowl.toml", "--name", "my run", "--seed", "7", "--evaluations", "25", "--json")).Expect().Json();
        Assert.Equal((("finished", 25), 7, "my run"), (run.Standing(), run.GetProperty("seed").GetInt32(), run.GetProperty("run").GetString()));

        var again = (await PsoAsync("resume", "my run", "--json")).Expect();
        var more = (await PsoAsync("resume", "my run", "--evaluations", "75", "--json")).Expect();

        Assert.Equal(run.GetRawText(), again.Json().GetRawText());
        again.Stderr.Mentions("--evaluations");
        Assert.Equal(("finished", 75), more.Json().Standing());
        (await PsoAsync("delete", "my run")).Expect().Stdout.Mentions("75 evaluations");
        (await PsoAsync("status", "my run")).ExpectRefusal("no run named");
    }

    [Fact]
    public async Task Two_runs_in_one_folder_at_once_do_not_disturb_each_other()
    {
        var runs = await Task.WhenAll(PsoAsync("run", "bowl.toml", "--json"), PsoAsync("run", "bowl.toml", "--json"));

        var results = runs.Select(run => run.Expect().Json()).ToArray();
        Assert.Equal(["bowl", "bowl-2"], results.Select(result => result.GetProperty("run").GetString()).Order());
        Assert.All(results, result => Assert.Equal(("finished", 40), result.Standing()));
        Assert.Equal(results[0].GetProperty("best").GetRawText(), results[1].GetProperty("best").GetRawText());
    }

    [Fact]
    public async Task A_signal_ends_the_children_and_says_how_to_go_on()
    {
        using var run = await StartGatedAsync("--json", "--name", "a b", "--store", "runs");

        run.Signal("INT");

        var stopped = (await run.WaitForExitAsync()).Expect(130);
        Assert.Equal(("interrupted", 2), stopped.Json().Standing());
        stopped.Stderr.Mentions("pso resume 'a b' --store runs");
        Assert.False(await IsWaiterAliveAsync());
        OpenGate();
        Assert.Equal(("finished", 8), (await PsoAsync("resume", "a b", "--store", "runs", "--json")).Expect().Json().Standing());
    }

    [Fact]
    public async Task A_live_run_can_be_looked_at_and_cancelled_but_not_resumed_or_deleted()
    {
        using var run = await StartGatedAsync();

        (await PsoAsync("status", "gated")).Expect().Stdout.Mentions("is running", "left");
        (await PsoAsync("resume", "gated")).ExpectRefusal("already running");
        (await PsoAsync("delete", "gated")).ExpectRefusal("is running");
        Assert.True(await IsWaiterAliveAsync());
        (await PsoAsync("cancel", "gated")).Expect();

        (await run.WaitForExitAsync()).Expect(130).Stdout.Mentions("was cancelled", "2 evaluations", "Its files are kept in");
        Assert.False(await IsWaiterAliveAsync());
    }

    [Fact]
    public async Task A_run_in_which_nothing_succeeds_exits_1_with_the_cause()
    {
        Needs.Unix();

        var run = await PsoAsync("run", "gated.toml", "--set", """objective.command=["sh", "-c", "echo no licence >&2; exit 1"]""");

        run.Expect(1).Stdout.Mentions("failed", "No evaluation has succeeded");
        run.Stderr.Mentions("no licence", "kept in");
    }

    [Fact]
    public async Task A_run_with_no_feasible_point_exits_3_with_the_least_violation()
    {
        Needs.Unix();

        var run = await PsoAsync(
            "run", "gated.toml", "--set", """objective.command=["echo", '{"value": 0, "mass": 5}']""", "--set", "constraints.light='mass <= 4'");

        run.Expect(3).Stdout.Mentions("No feasible point", "least violation is ", "Constraints not met: light", "mass  5");
    }

    [Fact]
    public async Task A_full_disk_is_told_and_leaves_the_store_whole()
    {
        Needs.Linux();

        // A limit on the size of files stands in for the disk. The runtime's double mapping of code would count against it.
        var full = await ShellAsync("export DOTNET_EnableWriteXorExecute=0; ulimit -f 400; pso run bowl.toml --evaluations 1000000");

        full.Expect(1).Stderr.Mentions("disk is full");
        Assert.DoesNotContain("   at ", full.Stderr, StringComparison.Ordinal);
        var (status, committed) = (await StatusAsync("bowl")).Standing();
        Assert.True(status is "failed" or "interrupted", "Which of the two depends on whether the ending still fits.");
        (await PsoAsync("resume", "bowl", "--evaluations", $"{committed + 30}")).Expect();
        Assert.Equal(committed + 30, (await PsoAsync("export", "bowl", "--format", "jsonl")).Expect().JsonLines().Count);
    }
}
