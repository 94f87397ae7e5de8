using OrleansPso.Client.Cluster;
using OrleansPso.Client.Reuse;
using OrleansPso.Core.Settings;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Stores a run as running, new or resumed, and tells its coordinator.</summary>
/// <param name="store">Where the run is kept.</param>
/// <param name="coordinators">Who runs it.</param>
/// <param name="locks">Null on a cluster, where the epoch alone keeps a run to one coordinator.</param>
/// <param name="unattended">Whether servers should pick the run up again by themselves.</param>
internal sealed class RunStarter(IRunStore store, CoordinatorCalls coordinators, RunLocks? locks, bool unattended)
{
    public async Task<RunRecord> SubmitAsync(Problem problem, ResultImport imported, string? name, string defaultName, CancellationToken cancellation)
    {
        RunNames.Validate(name ?? defaultName);
        var source = imported.Pin();
        var record = new RunRecord
        {
            Name = name ?? defaultName,
            Status = RunStatus.Running,
            Seed = problem.Setup.Seed,
            Method = problem.Setup.MethodName,
            EvaluationLimit = problem.Stop.Evaluations,
            Unattended = unattended,
            Progress = new()
            {
                Events = imported.Events.Count,
                Imported = imported.Events.Count,
                Best = imported.Best,
                Estimates = imported.Estimates,
                Front = imported.Front,
                Origin = problem.Origin,
                Notices = [.. problem.Notices, .. imported.Notices],
            },
        };
        await StartAsync(record, () => name is null ? CreateUnderFreeNameAsync(record, CreateAsync) : CreateAsync(record));
        return record;

        Task CreateAsync(RunRecord run) => store.CreateAsync(record = run, source, imported.Events, cancellation);
    }

    public async Task ResumeAsync(RunRecord run, ResumeOptions options, CancellationToken cancellation)
    {
        if (run.Status == RunStatus.Running)
        {
            throw StillRunning(run);
        }

        var progress = run.Progress;
        var evaluations = options.Evaluations;
        var done = run.Progress.Evaluations;
        if (evaluations < Math.Max(done, 1))
        {
            throw new RunException($"Run '{run.Name}' has made {done} evaluations, so its total can't be {evaluations}. Give the new total, not the number to add.");
        }

        if (options.Time <= TimeSpan.Zero || options.Time > ProblemLimits.Duration)
        {
            throw new RunException($"The time must be above zero, and at most {ProblemLimits.Duration.Days} days.");
        }

        var retries = options.RetryFailed && progress.Failed > 0;
        if (run.Status == RunStatus.Finished && !(evaluations > done || retries || (options.Time is not null && run.StopReason == Keyword.Of(StopReason.Time))))
        {
            return;
        }

        var outlastsTime = evaluations is not null && evaluations != run.EvaluationLimit && progress.ElapsedSeconds >= progress.TimeLimitSeconds;
        var reopened = run with
        {
            EvaluationLimit = evaluations ?? run.EvaluationLimit,
            Unattended = unattended,
            Progress = progress with
            {
                TimeLimitSeconds = progress.ElapsedSeconds + options.Time?.TotalSeconds ?? (outlastsTime ? 0 : progress.TimeLimitSeconds),
                RetryUpTo = retries ? progress.Events : progress.RetryUpTo,
                Delays = [],
            },
        };
        await StartAsync(run, () => store.ReopenAsync(reopened, cancellation));
    }

    private static RunException StillRunning(RunRecord run) =>
        new($"Run '{run.Name}' is already running. Follow it with 'pso watch', or stop it with 'pso cancel'.");

    private async Task StartAsync(RunRecord run, Func<Task> storeAsRunning)
    {
        if (locks?.TryHold(run.Id, asCoordinator: false) == false)
        {
            throw StillRunning(run);
        }

        var isStored = false;
        try
        {
            await storeAsRunning();
            isStored = true;
        }
        finally
        {
            locks?.Release(run.Id, keepForCoordinator: isStored);
        }

        await coordinators.NudgeAsync(run.Id);
    }

    private static async Task CreateUnderFreeNameAsync(RunRecord record, Func<RunRecord, Task> create)
    {
        for (var number = 1; ; number++)
        {
            try
            {
                await create(number == 1 ? record : record with { Name = $"{record.Name}-{number}" });
                return;
            }
            catch (RunExistsException)
            {
                // Creating is the only test of a name that another process can't overtake.
            }
        }
    }
}
