using OrleansPso.Core.Coordination;
using OrleansPso.Server.Grains;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>The order of things in a run: results are committed while the swarm steps on them, and new work is handed out only when both are done.</summary>
internal sealed class RunLoop(RunContext run, RunJournal journal, WorkExchange exchange, bool hasOneSilo, CancellationToken cancellation)
{
    private const int MostNeighborhoodsShown = 64;
    private const string Finishing = "The time is up. The evaluations in flight are finished first; cancelling the run ends them.";

    // A commit is also how a coordinator learns that its run was cancelled or taken over.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CheapCommitInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan KeepAliveInterval = SwarmGrain.Lease / 12;

    private readonly bool _isCheap = run.Problem.Objective.IsCheap;
    private readonly SwarmSizer _sizer = new(run.Problem, run.Time);
    private readonly RunNotices _notices = new(run, exchange.Dispatcher, hasOneSilo);
    private readonly OutageWatch _outage = new(run, exchange.Dispatcher.Triage);
    private readonly FailedPoints _failed = new(journal, run.Problem.Objective.IsCheap);
    private readonly RunAnswer _answer = new(run.Problem, journal);
    private RunSwarm? _swarm;
    private Task _work = Task.CompletedTask;

    // A new run's first step activates its grains. Those of a recovered run may get no call for hours.
    private long? _keptAlive = run.Record.Progress.Events == 0 ? run.Time.GetTimestamp() : null;

    private RunSwarm Swarm => _swarm!;

    private Coordinator Coordinator => Swarm.Coordinator;

    private Dispatcher Dispatcher => exchange.Dispatcher;

    private FailureTriage Triage => Dispatcher.Triage;

    public async Task RunAsync()
    {
        await RecoverAsync();
        var progress = journal.Progress;

        // An imported best has worked only under an earlier run's files.
        var working = progress.Best is { } best && progress.Evaluations > progress.Failed ? FailedPoints.RequestFor(best) : null;
        Triage.Inherit(working, await _failed.RestoreAsync(progress.Doubted), progress.Outage, progress.HasHadOutage);
        Triage.FalseFailures.AddRange(await _failed.RestoreAsync(progress.Disproved));
        await WithHeartbeatAsync(exchange.OpenAsync([.. await _failed.NextAsync(), .. Swarm.Open], run.Retrier, cancellation));
        RunEnding? ending;
        while ((ending = Ending()) is null)
        {
            await FollowSlotsAsync();
            Swarm.FollowClock();
            KeepGrainsAlive();
            var timeLeft = run.Clock.Limit - run.Clock.Elapsed;
            await TakeInAsync(await exchange.NextBatchAsync(timeLeft > TimeSpan.Zero && timeLeft < Heartbeat ? timeLeft.Value : Heartbeat, cancellation));
        }

        await NoteActivityAsync(reporting: 0);
        journal.Progress = journal.Progress with { BusySlots = 0, Waiting = 0, Delays = [], Doubted = [] };
        await journal.FlushAsync(Swarm.TakeCheckpoint(), ending);
    }

    /// <summary>Waits for the calls of a step that was cut short, since one that came after the release would activate its grain again.</summary>
    public async Task ReleaseGrainsAsync()
    {
        await _work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        _swarm?.Grains.ReleaseAll();
    }

    private static async Task AcknowledgeAsync(Task commit, Batch batch)
    {
        await commit;
        batch.Acknowledge();
    }

    private async Task RecoverAsync()
    {
        await ReleaseGrainsAsync();
        _swarm = new RunSwarm(run, journal, await journal.ReadCheckpointAsync());
        await WithHeartbeatAsync(new Recovery(run, journal, _swarm).RunAsync());
    }

    private async Task FollowSlotsAsync()
    {
        var size = _sizer.SizeFor(Coordinator.Size, Dispatcher.UsableSlots, Dispatcher.Share);
        if (size != Coordinator.Size)
        {
            Swarm.Resize(size);
            await NoteActivityAsync(reporting: 0);
            await StepAsync(journal.FlushAsync());
        }
    }

    private void KeepGrainsAlive()
    {
        if (_keptAlive is not { } last || run.Time.GetElapsedTime(last) > KeepAliveInterval)
        {
            _keptAlive = run.Time.GetTimestamp();
            Swarm.Grains.KeepAlive();
        }
    }

    private async Task TakeInAsync(Batch batch)
    {
        var results = batch.Results.Count;
        _notices.Hear(batch.Results);
        Swarm.Record(batch.Results, _failed);
        var goesBack = TakeBackFalseFailures();
        journal.Progress = _isCheap ? journal.Progress : _failed.Save(journal.Progress, Triage);
        var commit = Task.CompletedTask;
        if (!_isCheap || _failed.AreLeft)
        {
            await NoteActivityAsync(results);
            commit = AcknowledgeAsync(await journal.BeginCommitAsync(goesBack ? null : Swarm.CheckpointIfDue()), batch);
            commit.Ignore();
        }
        else if (results == 0 || journal.SinceCommit > CheapCommitInterval)
        {
            await NoteActivityAsync(results);
            await journal.BeginCommitAsync(Swarm.CheckpointIfDue());
        }

        await (results > 0 && !goesBack ? StepAsync(commit) : commit);
        if (goesBack)
        {
            await RecoverAsync();
            Offer(Dispatcher.Lacking(Swarm.Open));
        }

        if (_failed.AreLeft)
        {
            exchange.Offer(await _failed.NextAsync());
        }

        // A silo with cheap results has waited for the step, so that its answer brings the next points.
        batch.Acknowledge();
    }

    /// <summary>
    /// The swarm goes back to before those that are recent, once no silo works on a point that it has asked for since.
    /// The others have led to results that must not be lost, so their points are only evaluated again.
    /// </summary>
    /// <returns>Whether it goes back.</returns>
    private bool TakeBackFalseFailures()
    {
        var failures = Triage.FalseFailures;
        if (failures.Count == 0)
        {
            return false;
        }

        var recent = Swarm.Failures.All.Select(entry => entry.Id).ToHashSet();
        exchange.Offer(_failed.Retry(failures.FindAll(request => !recent.Contains(request.Id))));
        failures.RemoveAll(request => !recent.Contains(request.Id));
        if (Swarm.Failures.Undoing(failures.Select(request => request.Id).ToHashSet()) is not { } undoing || Dispatcher.HasLeasesAfter(undoing.LastRequest))
        {
            return false;
        }

        failures.Clear();
        journal.Undo(undoing.Failures);
        Dispatcher.WithdrawAfter(undoing.LastRequest);
        return true;
    }

    /// <summary>A step on results that are then lost does no harm: the next coordinator restores every grain from the journal.</summary>
    private async Task StepAsync(Task commit)
    {
        var step = Swarm.StepAsync();
        await WithHeartbeatAsync(step);
        await commit;
        Offer(await step);
    }

    private void Offer(List<EvaluationRequest> requests) => exchange.Offer(run.Clock.IsUp ? [] : requests);

    /// <summary>Goes on committing while work lasts, so that the user sees what holds it up, and a cancel is heard.</summary>
    private async Task WithHeartbeatAsync(Task work)
    {
        _work = work;
        work.Ignore();
        while (!work.IsCompleted)
        {
            await work.WaitAsync(Heartbeat, run.Time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            cancellation.ThrowIfCancellationRequested();
            if (!work.IsCompleted)
            {
                journal.Progress = journal.Progress with { ElapsedSeconds = run.Clock.Elapsed.TotalSeconds, BusySlots = Dispatcher.Leased, Delays = run.Retrier.Delays };
                await journal.FlushAsync();
            }
        }

        await work;
    }

    /// <summary>Null while the run goes on, or must first wait for something that it has begun.</summary>
    private RunEnding? Ending()
    {
        var reason = Coordinator.Stopped ?? (run.Clock.IsUp ? StopReason.Time : null);
        Triage.IsEnding = reason is not (null or StopReason.Target);
        if (reason is not null)
        {
            Dispatcher.WithdrawWaiting(except: _failed.IsUnderWay);
        }

        var isWaiting = reason is null || _failed.AreLeft || (Triage.IsEnding && Triage.IsPending) || (reason == StopReason.Time && Dispatcher.Leased > 0);
        if (Dispatcher.HasFinished)
        {
            return null;
        }

        if (isWaiting || (reason == StopReason.Time && Triage.Outage is not null))
        {
            // A cluster that could evaluate once waits for such a silo to come back.
            return Dispatcher.WhyNoSiloCanStart is { } cause && Triage.FalseFailures is [] && (hasOneSilo || Triage.Outage is null) ? RunEndings.Failed(cause)
                : Dispatcher.Leased == 0 ? _outage.Ending
                : null;
        }

        Triage.CountWithheld();
        return Dispatcher.HasFinished ? null : RunEndings.Stopped(reason!.Value, journal.Progress, Coordinator.Best, run.Problem);
    }

    /// <summary>The slots that are <paramref name="reporting"/> results stay taken until this commit is done.</summary>
    private async ValueTask NoteActivityAsync(int reporting)
    {
        await _answer.UpdateAsync(Coordinator.Best);
        var slots = Dispatcher.UsableSlots;
        var progress = journal.Progress with
        {
            Iterations = Coordinator.Iterations,
            ElapsedSeconds = run.Clock.Elapsed.TotalSeconds,
            Particles = Coordinator.Size,
            Neighborhoods = [.. Coordinator.Allocator.Open.Take(MostNeighborhoodsShown)],
            Slots = slots,
            BusySlots = Math.Min(Dispatcher.Leased + reporting, slots),
            Waiting = Dispatcher.Waiting,
            Notices = _notices.After(journal.Progress.Notices, Coordinator),
            Delays = run.Clock.IsUp && Dispatcher.Leased > 0 && !_isCheap ? [.. exchange.Delays, Finishing] : [.. exchange.Delays],
        };
        journal.Progress = hasOneSilo && Dispatcher.WhyNoSiloCanStart is not null ? progress : _outage.Note(progress);
    }
}
