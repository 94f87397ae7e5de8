using System.Diagnostics;
using System.Globalization;
using OrleansPso.Execution.Families.Unix;

namespace OrleansPso.Cli.Tests;

public sealed class DescendantTests
{
    /// <summary>Logs three processes: the command, a child, and a daemon whose parent has gone.</summary>
    private const string Script = """
        sleep 600 & echo $! >> "$SHARED/log"
        (setsid sleep 600 > /dev/null 2>&1 & echo $! >> "$SHARED/log")
        echo $$ >> "$SHARED/log"
        wait
        """;

    public DescendantTests() => Needs.Linux();

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task None_outlives_a_signal_to_pso_and_none_is_recorded_as_failed(string signal)
    {
        using var problem = Case.OfScript(Script, evaluations: 100);
        using var pso = problem.Start("--slots", "2");
        await Eventually.True(() => problem.Log().Length == 6);

        pso.Signal(signal);

        await pso.WaitForExitAsync();
        await AllEnded(problem);
        Assert.Empty((await problem.ExportAsync("jsonl")).JsonLines());
    }

    [Fact]
    public async Task A_SIGTERM_that_a_service_manager_sends_to_every_process_is_not_a_failure()
    {
        using var problem = Case.OfScript(Script, evaluations: 100);
        using var pso = problem.Start("--slots", "2");
        await Eventually.True(() => problem.Log().Length == 6);

        using var kill = Process.Start("sh", ["-c", "kill -s TERM \"$@\"", "sh", .. problem.Log().Reverse(), pso.Id.ToString(CultureInfo.InvariantCulture)]);

        (await pso.WaitForExitAsync()).Expect(130);
        await AllEnded(problem);
        Assert.Empty((await problem.ExportAsync("jsonl")).JsonLines());
    }

    [Fact]
    public async Task None_outlives_a_cancel_from_another_terminal()
    {
        using var problem = Case.OfScript(Script, evaluations: 100);
        using var pso = problem.Start("--slots", "2");
        await Eventually.True(() => problem.Log().Length == 6);

        (await Pso.RunAsync(problem.Folder.Path, "cancel", "case")).Expect();

        Assert.Equal("cancelled", (await pso.WaitForExitAsync()).Json().Text("status"));
        await AllEnded(problem);
    }

    /// <summary>In both cases something else would collect the exit codes of the children.</summary>
    [Theory]
    [InlineData("unshare --pid --fork --mount-proc")]
    [InlineData("env --ignore-signal=CHLD")]
    public async Task Exit_codes_are_kept_as_the_first_process_of_a_container_or_with_SIGCHLD_ignored(string wrapper)
    {
        Needs.That(Environment.IsPrivilegedProcess, "needs root, for a namespace of its own");
        using var folder = new TempFolder();
        folder.Write("p.toml", """
            variables.x = { type = "integer", min = 0, max = 39 }
            objective.command = ["sh", "-c", "yes 1 | head -n 1; exit $(({{x}} % 2))"]
            """);

        using var pso = Pso.StartThrough(wrapper.Split(' '), folder.Path, "run", "p.toml", "--evaluations", "30");
        (await pso.WaitForExitAsync()).Expect();

        var lines = (await Pso.RunAsync(folder.Path, "export", "p", "--format", "jsonl")).JsonLines();
        Assert.Equal(30, lines.Count);
        Assert.All(lines, line => Assert.Equal(line.Number("variables.x") % 2 == 0 ? "ok" : "failed", line.Text("status")));
    }

    private static Task AllEnded(Case problem) => Eventually.True(() => !problem.Log().Any(id => ProcFiles.IsAlive((int)Case.Number(id))));
}
