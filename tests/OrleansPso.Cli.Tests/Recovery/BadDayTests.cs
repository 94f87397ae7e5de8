namespace OrleansPso.Cli.Tests;

public sealed class BadDayTests
{
    public BadDayTests() => Needs.SlowTests();

    [Fact]
    public async Task A_run_pauses_through_an_outage_and_ends_as_an_undisturbed_one()
    {
        const string Script = """
            echo >> "$SHARED/log"
            if [ $(wc -l < "$SHARED/log") -gt 16 ] && [ ! -e "$SHARED/back" ]; then echo "no licence" >&2; exit 7; fi
            echo $1 | awk '{ printf "%.17g\n", sin(9 * $1) + $1 }'
            """;
        using var problem = Case.OfScript(Script, evaluations: 50);
        using var pso = problem.Start();
        await pso.WaitForLineAsync("paused by an outage");

        // Until the failures are taken back, a point that they have led to may still be running, and its success would be kept.
        await Eventually.True(async () => (await Pso.RunAsync(problem.Folder.Path, "status", "case", "--json")).Json().Number("failed") == 0);
        problem.Folder.Write("back", "");

        var summary = (await pso.WaitForExitAsync()).Expect().Json();

        Assert.Equal((50, 0), (summary.Number("evaluations"), summary.Number("failed")));
        Assert.Equal((await problem.FinishAsync()).Rows.History(), (await problem.ExportAsync("jsonl")).JsonLines().History());
    }

    [Fact]
    public async Task A_program_that_finishes_while_pso_is_stopped_has_not_timed_out()
    {
        const string Script = """echo >> "$SHARED/log"; while [ ! -e "$SHARED/gate" ]; do sleep 0.05; done; head -c 200000 /dev/zero | tr '\0' '\n'; echo $1""";
        using var problem = Case.OfScript(Script, evaluations: 2, "timeout = '4s'");

        // .NET's own file locks do nothing then, as on a file system without flock.
        problem.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = OperatingSystem.IsLinux() ? "1" : null;
        using var pso = problem.Start("--slots", "2");
        await Eventually.True(() => problem.Log().Length == 2 || pso.HasExited);

        pso.Signal("STOP");
        problem.Folder.Write("gate", "");
        await Task.Delay(TimeSpan.FromSeconds(5));
        pso.Signal("CONT");

        Assert.Equal(0, (await pso.WaitForExitAsync()).Expect().Json().Number("failed"));
    }

    [Fact]
    public async Task A_resume_names_a_script_that_has_been_mended_and_the_command_that_uses_it()
    {
        using var problem = Case.OfScript("exit 1", evaluations: 3);
        (await problem.RunAsync()).Expect(1);
        problem.Folder.Write("my problem/sim.sh", "echo $1");

        var resumed = (await Pso.RunAsync(problem.Folder.Path, "resume", "case", "--retry-failed", "--time", "1h")).Expect(1);
        var mended = (await problem.RunAsync("--from", "case")).Expect();

        Assert.Contains("sim.sh", resumed.Stderr.Split('\n').Single(line => line.Contains("Changed on disk", StringComparison.Ordinal)), StringComparison.Ordinal);
        Assert.Contains("pso run 'my problem/case.toml' --from case", resumed.Stderr, StringComparison.Ordinal);
        Assert.Contains("Took 0 of", mended.Stderr, StringComparison.Ordinal);
    }
}
