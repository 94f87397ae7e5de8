using System.Globalization;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Families.Unix;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Tests;

public sealed class ProcessFamilyTests
{
    /// <summary>Starts a plain child, an orphan, one without an environment, and a daemon in a session of its own.</summary>
    private const string Brood = """
        sleep 600 & echo $! >> "$SHARED/pids"
        (sleep 600 & echo $! >> "$SHARED/pids")
        (env -i sleep 600 & echo $! >> "$SHARED/pids")
        (setsid sleep 600 > /dev/null 2>&1 & echo $! >> "$SHARED/pids")
        """;

    public ProcessFamilyTests() => Needs.Linux();

    [Fact]
    public async Task No_descendant_outlives_the_evaluation_or_holds_it_up()
    {
        using var rig = Rig.Shell($"{Brood}\necho 1");

        Assert.Equal(1, rig.ValueAt(0));
        await rig.AllEnded(4);
    }

    [Fact]
    public async Task A_daemon_started_at_the_last_moment_is_found_among_other_evaluations()
    {
        using var rig = Rig.Shell("""echo $1; exec > /dev/null 2>&1; setsid sleep 600 & echo $! >> "$SHARED/pids" """);

        var evaluations = await rig.EvaluateAtOnce(Enumerable.Range(0, 50));

        Assert.All(evaluations, evaluation => Assert.Equal(TrialState.Ok, evaluation.Status));
        await rig.AllEnded(50);
    }

    [Fact]
    public void A_program_behind_a_shell_may_clean_up_after_a_timeout()
    {
        Needs.Linux();
        using var rig = Rig.Shell("""sh -c 'trap "sleep 0.2; echo tidy >> $SHARED/log; exit" TERM; sleep 600 & wait'; echo 1""", "timeout = '2s'");

        Assert.Equal(TrialState.Timeout, rig.Evaluate(1).Status);

        Assert.Equal(["tidy"], rig.Lines("log"));
    }

    [Fact]
    public async Task No_descendant_outlives_a_timeout()
    {
        using var rig = Rig.Shell($"trap '' TERM\n{Brood}\necho meshing >&2; wait", "timeout = '2s'");

        var evaluation = rig.Evaluate(0);

        Assert.Equal(TrialState.Timeout, evaluation.Status);
        Assert.Equal("Timed out after 2 s.\ncommand: sh sim.sh 0.0\nstderr: meshing", evaluation.Error);
        await rig.AllEnded(4);
    }

    [Theory]
    [InlineData("command", false)]
    [InlineData("command", true)]
    [InlineData("worker", false)]
    public async Task No_descendant_or_directory_outlives_a_cancel(string kind, bool byDisposing)
    {
        using var rig = Rig.Shell($"{Brood}\nenv -i setsid sleep 600 & echo $! >> \"$SHARED/pids\"\nwait", kind: kind);
        using var cancellation = new CancellationTokenSource();
        var host = rig.Host;
        var evaluating = Task.Run(() => host.Evaluate(default, [0], cancellation.Token));
        await Eventually.True(() => rig.Lines("pids").Length == 5);

        (byDisposing ? host.Dispose : (Action)cancellation.Cancel)();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => evaluating);
        await rig.AllEnded(5);
        host.Dispose();
        Assert.False(Directory.Exists(rig.Work));
    }

    [Fact]
    public async Task The_end_of_one_evaluation_spares_the_daemons_of_another()
    {
        using var rig = Rig.Shell("""
            wait_for() { while [ ! -e "$SHARED/$1" ]; do sleep 0.02; done; }
            if [ $1 = 1.0 ]; then touch "$SHARED/first"; wait_for second; echo 1; exit; fi
            setsid sleep 600 & touch "$SHARED/second"
            wait_for go; grep -q 'State:.[SR]' /proc/$!/status && echo 2
            """);
        var first = rig.EvaluateAtOnce([1]);
        await Eventually.True(() => File.Exists(rig.Folder.PathOf("first")));
        var second = rig.EvaluateAtOnce([2]);

        await first;
        rig.Folder.Write("go", "");

        Assert.Equal(2, (await second)[0].Value);
    }

    [Fact]
    public async Task The_family_of_other_Unix_systems_ends_a_childs_group()
    {
        var stdout = new TextTail();
        using var family = new UnixFamily(new("/bin/sh", ["-c", "(sleep 600 & echo $!); sleep 600"], "/", ["PATH=/usr/bin:/bin"]), new(stdout), new());
        await Eventually.True(() => family.Await(TimeSpan.Zero) && stdout.ToString().EndsWith('\n'));
        var orphan = int.Parse(stdout.ToString(), CultureInfo.InvariantCulture);
        Assert.True(ProcFiles.IsAlive(orphan));

        family.Kill();

        await Eventually.True(() => !family.Await(TimeSpan.Zero) && family.ExitCode == 128 + 9 && !ProcFiles.IsAlive(orphan));
    }

    [Fact]
    public void A_child_leads_its_own_session_and_yields_the_processor()
    {
        using var rig = Rig.Shell("""
            read -r request
            set -- $(cut -d ' ' -f 6,19 /proc/$$/stat) $(cut -d ' ' -f 19 /proc/$PPID/stat)
            [ $1 = $$ ] && { [ $2 -gt $3 ] || [ $2 = 19 ]; } && echo 1
            """);

        Assert.Equal(1, rig.ValueAt(0));
    }

    [Fact]
    public void A_pipeline_ends_as_it_would_in_a_terminal()
    {
        using var rig = Rig.Shell("while :; do echo 3; done | head -n 1", "timeout = '1m'");

        Assert.Equal(3, rig.ValueAt(0));
    }
}
