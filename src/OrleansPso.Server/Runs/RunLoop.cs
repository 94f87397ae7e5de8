using OrleansPso.Core.Coordination;
using OrleansPso.Core.Trials;
using OrleansPso.Server.Grains;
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
    private readonly Retractions _retractions = new(journal, exchange.Dispatcher);
    private readonly RunAnswer _answer = new(run.Problem, journal);
    private RunSwarm? _swarm;
    private Task _work = Task.CompletedTask;

    // Whether launches are a scheduler's jobs, which outlive every silo.
    private bool _trialsLeaveCluster;

    // A new run's first step activates its grains. Those of a recovered run may get no call for hours.
    private long? _keptAlive = run.Record.Progress.Events == 0 ? run.Time.GetTimestamp() : null;

    private RunSwarm Swarm => _swarm!;

    private Coordinator Coordinator => Swarm.Coordinator;

    private Dispatcher Dispatcher => exchange.Dispatcher;

    private FailureTriage Triage => Dispatcher.Triage;

    private bool HasRetries => Coordinator.Trials.Retries > 0 || journal.Progress.RetryUpTo > 0;

    public async Task RunAsync()
    {
        var open = await RecoverAsync();
        await _retractions.RestoreAsync();
        await WithHeartbeatAsync(OpenExchangeAsync([.. await _retractions.RetryRequestedAsync(Coordinator.Trials), .. open]));

        RunEnding? ending;
        while ((ending = Ending()) is null)
        {
            await FollowSlotsAsync();
            Swarm.FollowClock();
            KeepGrainsAlive();
            await TakeInAsync(await exchange.NextBatchAsync(Patience(), cancellation));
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

    /// <summary>Builds the swarm from the store, and returns its trials that need a launch.</summary>
    private async Task<List<OpenTrial>> RecoverAsync()
    {
        await ReleaseGrainsAsync();
        _swarm = new RunSwarm(run, journal, await journal.ReadCheckpointAsync());
        await WithHeartbeatAsync(new Recovery(run, journal, _swarm).RunAsync());
        return Dispatcher.Follow(Coordinator.Trials);
    }

    private async Task OpenExchangeAsync(List<OpenTrial> trials)
    {
        var reports = await exchange.SurveyAsync(run.Retrier, cancellation);
        _trialsLeaveCluster = reports.Exists(report => report.HasJobs);
        await JournalIfLeavingAsync(trials);
        exchange.Open(trials, reports);
    }

    /// <summary>How long to wait for results.</summary>
    private TimeSpan Patience() => run.Clock.Limit - run.Clock.Elapsed is { } left && left > TimeSpan.Zero && left < Heartbeat ? left : Heartbeat;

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
        _notices.Hear(batch.Results);
        var results = Swarm.Record(batch.Results);
        var goesBack = !_isCheap && TakeBackFalseFailures(results);

        // No commit may hold a result without the best that it makes.
        await _answer.CopyBestAsync(Coordinator.Answer);
        var commit = await BeginCommitIfDueAsync(batch, withCheckpoint: !goesBack);
        if (goesBack)
        {
            await commit;
            await OfferAsync(await RecoverAsync());
        }
        else if (results.Count > 0)
        {
            await StepAsync(commit);
        }
        else
        {
            await commit;
        }

        if (HasRetries)
        {
            exchange.Offer(await _retractions.RetryRequestedAsync(Coordinator.Trials));
        }

        // A silo with cheap results has waited for the step, so that its answer brings the next points.
        batch.Acknowledge();
    }

    /// <summary>Returns whether the swarm must go back.</summary>
    private bool TakeBackFalseFailures(List<JournalEntry> results)
    {
        _retractions.Note(results);
        exchange.Offer(_retractions.RetryFalseFailures(Swarm));
        var goesBack = _retractions.TryUndoFalseFailures(Swarm);
        _retractions.Save(Coordinator.Trials);
        return goesBack;
    }

    /// <summary>Returns what must be done before more work is handed out. That is nothing for results that cost nothing to repeat.</summary>
    private async ValueTask<Task> BeginCommitIfDueAsync(Batch batch, bool withCheckpoint)
    {
        var mustBeDurable = !_isCheap || HasRetries;
        if (!mustBeDurable && batch.Results.Count > 0 && journal.SinceCommit <= CheapCommitInterval)
        {
            return Task.CompletedTask;
        }

        await NoteActivityAsync(batch.Results.Count);
        var commit = await journal.BeginCommitAsync(withCheckpoint ? Swarm.CheckpointIfDue() : null);
        if (!mustBeDurable)
        {
            return Task.CompletedTask;
        }

        var acknowledged = AcknowledgeAsync(commit, batch);
        acknowledged.Ignore();
        return acknowledged;
    }

    /// <summary>A step on results that are then lost does no harm: the next coordinator restores every grain from the journal.</summary>
    private async Task StepAsync(Task commit)
    {
        var step = Swarm.StepAsync();
        await WithHeartbeatAsync(step);
        await commit;
        await OfferAsync(await step);
    }

    private async ValueTask OfferAsync(List<OpenTrial> trials)
    {
        var toLaunch = run.Clock.IsUp ? [] : trials;
        await JournalIfLeavingAsync(toLaunch);
        exchange.Offer(toLaunch);
    }

    /// <summary>Then even a swarm that can't be replayed knows of their jobs.</summary>
    private async ValueTask JournalIfLeavingAsync(List<OpenTrial> trials)
    {
        if (_trialsLeaveCluster && trials.Count > 0)
        {
            Swarm.HandOut(trials);
            await journal.FlushAsync();
        }
    }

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
            Dispatcher.WithdrawWaiting();
        }

        if (Dispatcher.HasFinished)
        {
            return null;
        }

        var awaitsVerdict = Triage.IsEnding && Triage.IsPending;
        var isHeldPastTime = reason == StopReason.Time && (Dispatcher.Leased > 0 || Triage.Outage is not null);
        if (reason is null || HasRetries || awaitsVerdict || isHeldPastTime)
        {
            return EndingByTrouble();
        }

        Triage.CountWithheld();
        return Dispatcher.HasFinished ? null : RunEndings.Stopped(reason.Value, journal.Progress, Coordinator.Answer.Results, run.Problem);
    }

    private RunEnding? EndingByTrouble()
    {
        // A cluster that could evaluate once waits for such a silo to come back.
        var mayGiveUp = Triage.FalseFailures is [] && (hasOneSilo || Triage.Outage is null);
        if (mayGiveUp && Dispatcher.WhyNoSiloCanStart is { } cause)
        {
            return RunEndings.Failed(cause);
        }

        return Dispatcher.Leased == 0 ? _outage.Ending : null;
    }

    /// <summary>The slots that are <paramref name="reporting"/> results stay taken until this commit is done.</summary>
    private async ValueTask NoteActivityAsync(int reporting)
    {
        await _answer.CopyBestAsync(Coordinator.Answer);
        _answer.CopyFront(Coordinator.Answer);

        var slots = Dispatcher.UsableSlots;
        var isFinishing = run.Clock.IsUp && Dispatcher.Leased > 0 && !_isCheap;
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
            Delays = isFinishing ? [.. exchange.Delays, Finishing] : [.. exchange.Delays],
        };
        journal.Progress = hasOneSilo && Dispatcher.WhyNoSiloCanStart is not null ? progress : _outage.Note(progress);
    }
}
