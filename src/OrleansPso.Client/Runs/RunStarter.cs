using OrleansPso.Client.Cluster;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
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
    public async Task<string> SubmitAsync(Problem problem, string? name, string defaultName, CancellationToken cancellation)
    {
        RunNames.Validate(name ?? defaultName);
        var id = Guid.NewGuid().ToString("N");
        var source = problem.Pin();
        var record = new RunRecord
        {
            Id = id,
            Name = name ?? defaultName,
            Status = RunStatus.Running,
            Seed = problem.Setup.Seed,
            Method = problem.Setup.MethodName,
            EvaluationLimit = problem.Stop.Evaluations,
            Unattended = unattended,
            Progress = RunProgress.Empty with { Notices = problem.Notices },
        };
        await StartAsync(record, () => name is null ? CreateUnderFreeNameAsync(record, source, cancellation) : store.CreateAsync(record, source, cancellation));
        return id;
    }

    public async Task ResumeAsync(RunRecord run, long? evaluations, CancellationToken cancellation)
    {
        if (run.Status == RunStatus.Running)
        {
            throw StillRunning(run);
        }

        var done = run.Progress.Evaluations;
        if (evaluations < Math.Max(done, 1))
        {
            throw new RunException($"Run '{run.Name}' has made {done} evaluations, so its total can't be {evaluations}. Give the new total, not the number to add.");
        }

        if (run.Status != RunStatus.Finished || evaluations > done)
        {
            await StartAsync(run, () => store.ReopenAsync(run.Id, evaluations ?? run.EvaluationLimit, unattended, cancellation));
        }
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

    private async Task CreateUnderFreeNameAsync(RunRecord record, ProblemSource source, CancellationToken cancellation)
    {
        for (var number = 1; ; number++)
        {
            try
            {
                await store.CreateAsync(number == 1 ? record : record with { Name = $"{record.Name}-{number}" }, source, cancellation);
                return;
            }
            catch (RunExistsException)
            {
                // Creating is the only test of a name that another process can't overtake.
            }
        }
    }
}
