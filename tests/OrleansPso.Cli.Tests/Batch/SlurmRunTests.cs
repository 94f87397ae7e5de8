using System.Net;

namespace OrleansPso.Cli.Tests;

public sealed class SlurmRunTests
{
    [Fact]
    public async Task Jobs_give_the_history_of_a_local_run_within_their_cap_and_with_few_polls()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 1);
        space.Folder.Write("deck.txt", "{{x}}");
        space.Folder.Write("solve", "#!/bin/sh\n[ \"$1\" = \"$TEXT\" ] && [ -z \"$PSO_TOKEN\" ] && awk '{ print \"f =\", ($1 - 2) ^ 2 }' mesh > out.txt\n");
        space.Folder.Write("job.toml", """
            seed = 3
            variables.x = { min = -5, max = 5 }
            variables.text = { choices = ["it's $(exit 1) `a`\r\n; %j"] }
            outputs.f = { file = "out.txt", pattern = 'f = (\S+)' }
            stop.evaluations = 10
            [objective]
            command = [["sh", "-c", "cat > mesh"], ["solve", "{{text}}"]]
            env.TEXT = "{{text}}"
            templates = ["deck.txt"]
            stdin = "deck.txt"
            value = "f"
            cores = 2
            """);
        space.Wrap("squeue", "date +%s.%N >> $SHARED/polls");
        space.Wrap("sbatch", "$(dirname $REAL)/squeue --noheader | wc -l >> $SHARED/queued");
        (space.Slurm.Environment["PSO_TOKEN"], space.Slurm.Environment["SQUEUE_PARTITION"]) = ("a secret that is long enough", "urgent");

        var result = (await space.PsoAsync("run", "job.toml", "--slurm=--partition=short --comment='two words'", "--slots", "3", "--json")).Expect().Json();
        (await space.PsoAsync("run", "job.toml", "--name", "local")).Expect();

        Assert.Equal(await HistoryAsync("local"), await HistoryAsync("job"));
        Assert.Equal(0, result.Number("failed"));
        Assert.Equal(Enumerable.Repeat("2 two words", 10), space.Slurm.Jobs(field: "%C %k"));
        Assert.InRange(File.ReadLines(space.Folder.PathOf("queued")).Max(Case.Number), 0, 2);
        var polls = File.ReadLines(space.Folder.PathOf("polls")).Select(Case.Number).ToList();
        Assert.All(polls.Zip(polls.Skip(1), (one, next) => next - one), gap => Assert.True(gap > 1.9));
        Assert.Single(Directory.GetFiles(space.Folder.Path, "out.txt", SearchOption.AllDirectories), path => File.Exists(Path.Combine(path, "../../slurm.json")));

        async Task<List<string>> HistoryAsync(string run) => GatedProblem.HistoryOf((await space.PsoAsync("export", run, "--format", "jsonl")).Expect().JsonLines());
    }

    /// <summary>The second resume comes when the jobs have finished, and Slurm has forgotten them.</summary>
    [Fact]
    public async Task Jobs_outlive_a_kill_and_a_shutdown_and_a_plain_resume_adopts_them()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 4, objective: "cores = 4");
        using (var run = space.Start("run", "--slurm", "job.toml"))
        {
            await Eventually.True(() => space.Slurm.Jobs().Length == 4 && space.Launches.Length == 2);
            run.Kill();
        }

        using (var resumed = space.Start("resume", "job"))
        {
            await resumed.WaitForLineAsync("Running 'job'");
            (await space.PsoAsync("resume", "job")).ExpectRefusal("already running");
            resumed.Signal("TERM");
            (await resumed.WaitForExitAsync()).Expect(130).Stderr.Mentions("The Slurm jobs go on");
        }

        space.OpenGate();
        await Eventually.True(() => space.Slurm.Jobs("completed").Length == 4);
        space.Wrap("squeue", "exit 0");
        (await space.PsoAsync("resume", "job")).Expect();

        await space.AssertWholeAsync(4);
        Assert.Equal((4, 4), (space.Launches.Length, space.Slurm.Jobs().Length));
    }

    [Fact]
    public async Task Ctrl_C_cancels_the_jobs_and_so_does_cancel_with_or_without_a_living_pso()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2);
        foreach (var (round, how) in ((string[])["INT", "cancel", "KILL"]).Index())
        {
            using var run = round == 0 ? space.Start("run", "job.toml", "--slurm=") : space.Start("resume", "job");
            await space.LaunchedAsync(2 * (round + 1));
            if (how != "cancel")
            {
                run.Signal(how);
            }

            if (how != "INT")
            {
                (await space.PsoAsync("cancel", "job")).Expect();
            }

            await run.WaitForExitAsync();
            await Eventually.True(() => space.Slurm.Jobs("pending,running,completing").Length == 0);
        }

        space.OpenGate();
        (await space.PsoAsync("resume", "job", "--slurm=off")).Expect();

        await space.AssertWholeAsync(2);
        Assert.Equal(["CANCELLED"], space.Slurm.Jobs(field: "%T").Distinct());
    }

    [Fact]
    public async Task A_server_cancels_the_jobs_of_a_killed_run_but_never_evaluates_in_their_place()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2);
        using (var run = space.Start("run", "job.toml", "--slurm"))
        {
            await space.LaunchedAsync(2);
            run.Kill();
        }

        var (port, token) = (FreePort.Next(), space.Slurm.Environment["PSO_TOKEN"] = "a-secret-that-is-long-enough");
        using var server = space.Start("serve", "--http", $"{port}");
        await server.WaitForLineAsync("ready");
        using var http = new HttpClient { BaseAddress = new($"http://127.0.0.1:{port}/api/runs/job/"), DefaultRequestHeaders = { Authorization = new("Bearer", token) } };
        using var resumed = await http.PostAsync(new Uri("resume", UriKind.Relative), null);
        using var cancelled = await http.PostAsync(new Uri("cancel", UriKind.Relative), null);

        Assert.Equal((HttpStatusCode.Conflict, HttpStatusCode.OK), (resumed.StatusCode, cancelled.StatusCode));
        (await resumed.Content.ReadAsStringAsync()).Mentions("are Slurm jobs");
        await Eventually.True(() => space.Slurm.Jobs("cancelled").Length == 2);
        Assert.Equal(2, space.Launches.Length);
    }

    [Fact]
    public async Task A_mistake_is_named_and_costs_no_evaluation()
    {
        using var space = await SlurmWorkspace.StartAsync(points: 2);
        space.OpenGate();

        (await space.PsoAsync("run", "job.toml", "--slurm=--array=1-4")).ExpectRefusal("leave out --array=1-4");
        (await space.PsoAsync("run", Repository.PathOf("examples/formula/problem.toml"), "--slurm")).ExpectRefusal("this objective is not one");
        (await space.PsoAsync("run", "job.toml", "--name", "absent", "--slurm", "--set", "objective.command=['no-such-solver']")).Expect(1).Stderr.Mentions("can't find or run it", "no-such-solver");
        (await space.PsoAsync("run", "job.toml", "--slurm=--partition=shrot")).Expect(1).Stderr.Mentions("Slurm refuses the job", "shrot");
        (await space.PsoAsync("resume", "job", "--slurm=--partition=short")).Expect();

        await space.AssertWholeAsync(2);
    }
}
