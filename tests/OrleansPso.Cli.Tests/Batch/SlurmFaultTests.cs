namespace OrleansPso.Cli.Tests;

public sealed class SlurmFaultTests
{
    [Fact]
    public async Task Preemption_a_failed_node_and_a_silent_controller_cost_no_evaluation()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2, settings: "MessageTimeout=4");
        using var run = space.Start("run", "job.toml", "--slurm");

        await space.LaunchedAsync(2);
        space.Slurm.Run("sbatch", "--partition=urgent", "--cpus-per-task=8", "--output=/dev/null", "--wrap=true");
        await space.LaunchedAsync(4);
        space.Slurm.Run("scontrol", "update", "nodename=localhost", "state=down", "reason=test");
        await space.LaunchedAsync(6);
        space.Slurm.StopController();
        await run.WaitForLineAsync("Slurm can't say how the jobs stand");
        space.OpenGate();
        space.Slurm.StartController();

        (await run.WaitForExitAsync()).Expect().Stderr.Mentions("A job was lost: NODE_FAIL");
        await space.AssertWholeAsync(2);
        Assert.Equal(6, space.Launches.Length);
    }

    /// <summary>A limit on an account takes accounting, so a script gives sbatch's words for it. The first job that is taken has its answer lost.</summary>
    [Fact]
    public async Task A_submit_limit_and_a_lost_answer_are_waited_out_and_no_job_is_submitted_twice()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2);
        space.OpenGate();
        space.Wrap("sbatch", """
            fail() { printf 'sbatch: error: %s\n' "$@" >&2; exit 1; }
            [ -e $SHARED/room ] || fail QOSMaxSubmitJobPerUserLimit "Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
            mkdir $SHARED/once 2>/dev/null && $REAL "$@" >/dev/null && fail "Batch job submission failed: Socket timed out on send/recv operation"
            """);
        using var run = space.Start("run", "job.toml", "--slurm");

        await run.WaitForLineAsync("QOSMaxSubmitJobPerUserLimit");
        space.Folder.Write("room", "");

        (await run.WaitForExitAsync()).Expect();
        await space.AssertWholeAsync(2);
        Assert.Equal(2, space.Slurm.Jobs().Length);
    }

    [Fact]
    public async Task Each_limit_is_named_as_the_cause_and_the_queue_is_no_part_of_the_timeout()
    {
        Needs.Program("python3");
        using var space = await SlurmWorkspace.StartAsync(
            points: 4,
            script: """
                case $1 in
                  2) echo broken >&2; exit 3 ;;
                  3) python3 -c 'import time; held = b"x" * 300_000_000; time.sleep(600)' ;;
                  4) scontrol update jobid=$SLURM_JOB_ID endtime=now+1; sleep 600 ;;
                esac
                """,
            settings: "JobAcctGatherType=jobacct_gather/linux\nJobAcctGatherFrequency=1\nJobAcctGatherParams=OverMemoryKill");
        space.OpenGate();

        (await space.PsoAsync("run", "job.toml", "--slurm=--mem=100 --time=10")).Expect();
        var limited = await space.ExportAsync();
        (await space.PsoAsync("delete", "job")).Expect();
        space.Folder.Write("model.sh", "[ $1 = 1 ] || sleep 600; echo 1");
        (await space.PsoAsync("run", "job.toml", "--slurm=--begin=now+6", "--set", "objective.timeout='5s'", "--evaluations", "2")).Expect();

        Assert.Equal(["ok", "failed", "failed", "timeout", "ok", "timeout"], limited.Concat(await space.ExportAsync()).Select(line => line.Text("status")));
        limited[1].Text("error").Mentions("exited with code 3", "stderr: broken");
        limited[2].Text("error").Mentions("memory limit", "--mem");
        limited[3].Text("error").Mentions("time limit", "--time");
    }

    [Fact]
    public async Task A_point_that_takes_every_job_down_with_it_fails_in_the_end()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2, script: "[ $1 = 1 ] || kill -s KILL $PPID");
        space.OpenGate();

        (await space.PsoAsync("run", "job.toml", "--slurm")).Expect();

        var results = await space.ExportAsync();
        Assert.Equal(["ok", "failed"], results.Select(line => line.Text("status")));
        results[1].Text("error").Mentions("5 jobs in a row ended without a result");
        Assert.Equal(6, space.Launches.Length);
    }

    /// <summary>As on a network file system: when the job is seen to have ended, its result is cut short and its status is missing.</summary>
    [Fact]
    public async Task Files_that_arrive_late_are_waited_for()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2);
        space.Wrap("squeue", """
            jobs=$($REAL "$@")
            if [ "$(echo "$jobs" | grep -c ^COMPLETED)" != 2 ]; then echo "$jobs" | sed 's/^COMPLETED/COMPLETING/'; exit; fi
            echo "$jobs" | cut -d '|' -f 3 | while read -r job; do
              mkdir "$job/away" 2>/dev/null || continue
              mv "$job/status" "$job/1.out" "$job/away" && printf 7 > "$job/1.out" && echo "$job" >> $SHARED/late
            done
            """);
        space.OpenGate();
        using var run = space.Start("run", "job.toml", "--slurm");

        await Eventually.True(() => File.Exists(space.Folder.PathOf("late")) && File.ReadAllLines(space.Folder.PathOf("late")).Length == 2);
        foreach (var file in (string[])["status", "1.out"])
        {
            await Task.Delay(1500);
            Array.ForEach(File.ReadAllLines(space.Folder.PathOf("late")), job => File.Move(Path.Combine(job, "away", file), Path.Combine(job, file), overwrite: true));
        }

        (await run.WaitForExitAsync()).Expect();
        await space.AssertWholeAsync(2);
        Assert.Equal(2, space.Launches.Length);
    }
}
