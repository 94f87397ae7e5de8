using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>
/// A store as release 2 left it when it was killed with Slurm jobs in flight, write-ahead log and all. Never write it again.
/// Each run has 8 results, two jobs that finished after the kill, and two that were still in the queue.
/// </summary>
public sealed class StoredSlurmJobTests
{
    private const int Budget = 14;

    /// <summary>Where the store lay, which each job's script names.</summary>
    private const string OriginalFolder = "/tmp/pso-runs/slurm";

    public StoredSlurmJobTests() => Needs.SlowTests();

    /// <summary><c>async</c> is a guided run.</summary>
    [Theory]
    [InlineData("classic", "47689a05f0a946be96f9dec7ae2a7430")]
    [InlineData("async", "6a992a37cf9e46429c0b5154979d7e5f")]
    public async Task A_resume_adopts_the_jobs_of_release_2_and_runs_none_again(string run, string id)
    {
        await using var store = await StoreFixture.OpenAsync("format-2-slurm", "sqlite");
        using var slurm = await LocalSlurm.StartAsync();
        store.Environment["SLURM_CONF"] = slurm.Environment["SLURM_CONF"];

        var jobs = Directory.GetDirectories(store.Folder.PathOf($".pso/work/{id}/jobs"), "*.job");
        var finished = jobs.Where(job => File.Exists(Path.Combine(job, "status"))).ToList();
        var queued = jobs.Except(finished).ToList();
        var answers = finished.Select(job => (Point: ReadJson(job, "stdin"), Outputs: ReadJson(job, "1.out"))).ToList();
        var queuedPoints = queued.Select(job => ReadJson(job, "stdin")).ToList();
        var held = queued.Select(job => QueueOnHold(slurm, store, id, job)).ToList();
        Assert.Equal((2, 2), (finished.Count, slurm.Jobs("pending").Length));
        await store.AssertOpensWholeAsync("classic", "async");

        // The queued jobs are let go only once the finished ones count, so that pso meets both kinds.
        var stored = store.StoredRows(run);
        using var pso = store.StartFinishing(run);
        await Eventually.True(async () => pso.HasExited || (await store.ExportAsync(run)).Length >= stored.Length + finished.Count);
        slurm.Run("scontrol", "release", string.Join(',', held));
        var result = (await pso.WaitForExitAsync()).Expect().Json();

        var rows = await store.ExportAsync(run);
        var launches = store.Launches(run);
        Assert.Equal(("finished", Budget), result.Standing());
        StoredChecks.AssertGrewTo(Budget, stored, rows, run);
        foreach (var (point, outputs) in answers)
        {
            var row = Assert.Single(rows, row => point.IsLaunchOf(row));
            Assert.True(JsonElement.DeepEquals(outputs, row.At("outputs")), $"The job printed {outputs}, but its result is {row}");
            Assert.DoesNotContain(launches, launch => launch.IsLaunchOf(row));
        }

        foreach (var point in queuedPoints)
        {
            var row = Assert.Single(rows, row => point.IsLaunchOf(row));
            Assert.Single(launches, launch => launch.IsLaunchOf(row));
        }

        // The rest were jobs too, since a resume remembers --slurm.
        var rest = Budget - stored.Length - finished.Count;
        Assert.Equal((rest, rest), (launches.Length, slurm.Jobs().Length));
        if (run == "classic")
        {
            Assert.Equal(store.UnbrokenRows(run).History(), rows.History());
        }
    }

    /// <summary>Puts a job into this Slurm's queue as release 2 had submitted it to its own, and returns its number.</summary>
    private static string QueueOnHold(LocalSlurm slurm, StoreFixture store, string runId, string job)
    {
        var script = Path.Combine(job, "job.sh");
        File.WriteAllText(script, File.ReadAllText(script).Replace(OriginalFolder, store.Folder.Path, StringComparison.Ordinal));

        var log = Path.Combine(job, "log");
        string[] arguments =
        [
            "--hold", $"--export=ALL,SHARED={store.Folder.Path}",
            "--ntasks=1", "--cpus-per-task=4", "--partition=short", "--parsable", "--no-requeue",
            $"--job-name=pso-{runId[^12..]}", $"--chdir={job}", $"--output={log}", $"--error={log}", Path.Combine(job, "start.sh"),
        ];
        return slurm.Run("sbatch", arguments).Trim();
    }

    private static JsonElement ReadJson(string job, string file) => JsonElement.Parse(File.ReadAllText(Path.Combine(job, file)));
}
