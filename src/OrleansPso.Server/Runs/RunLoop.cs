using OrleansPso.Core.Coordination;
using OrleansPso.Server.Grains;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>The order of things in a run: results are committed, then the swarm steps, and only then is new work handed out.</summary>
internal sealed class RunLoop(RunContext run, RunJournal journal, RunSwarm swarm, WorkExchange exchange, bool hasOneSilo, CancellationToken cancellation)
{
    private const int MostNeighborhoodsShown = 64;

    // A commit is also how a coordinator learns that its run was cancelled or taken over.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CheapCommitInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan KeepAliveInterval = SwarmGrain.Lease / 12;

    private readonly long _started = run.Time.GetTimestamp();
    private readonly bool _isCheap = run.Problem.Objective.IsCheap;
    private readonly SwarmSizer _sizer = new(run.Problem, run.Time);

    // Whoever asks for more evaluations of a run whose time is up means it.
    private readonly TimeSpan? _timeLimit =
        run.Record.EvaluationLimit != run.Problem.Stop.Evaluations && run.Record.Progress.ElapsedSeconds >= run.Problem.Stop.Time?.TotalSeconds
            ? null
            : run.Problem.Stop.Time;

    // A new run's first step activates its grains. Those of a recovered run may get no call for hours.
    private long? _keptAlive = run.Record.Progress.Events == 0 ? run.Time.GetTimestamp() : null;

    private TimeSpan Elapsed => TimeSpan.FromSeconds(run.Record.Progress.ElapsedSeconds) + run.Time.GetElapsedTime(_started);

    private Coordinator Coordinator => swarm.Coordinator;

    private Dispatcher Dispatcher => exchange.Dispatcher;

    public async Task RunAsync()
    {
        await WithHeartbeatAsync(new Recovery(run, journal, swarm).RunAsync());
        await WithHeartbeatAsync(exchange.OpenAsync(swarm.Open, run.Retrier, cancellation));
        RunEnding? ending;
        while ((ending = Ending()) is null)
        {
            await FollowSlotsAsync();
            KeepGrainsAlive();
            var timeLeft = _timeLimit - Elapsed;
            await TakeInAsync(await exchange.NextBatchAsync(timeLeft < Heartbeat ? timeLeft.Value : Heartbeat, cancellation));
        }

        NoteActivity(reporting: 0);
        journal.Progress = journal.Progress with { BusySlots = 0, Waiting = 0, Delays = [] };
        await journal.FlushAsync(swarm.TakeCheckpoint(), ending);
    }

    private async Task FollowSlotsAsync()
    {
        var size = _sizer.SizeFor(Coordinator.Size, Dispatcher.UsableSlots, Dispatcher.Share);
        if (size != Coordinator.Size)
        {
            swarm.Resize(size);
            NoteActivity(reporting: 0);
            await journal.FlushAsync();
            await StepAsync();
        }
    }

    private void KeepGrainsAlive()
    {
        if (_keptAlive is not { } last || run.Time.GetElapsedTime(last) > KeepAliveInterval)
        {
            _keptAlive = run.Time.GetTimestamp();
            swarm.Grains.KeepAlive();
        }
    }

    private async Task TakeInAsync(Batch batch)
    {
        var results = batch.Results.Count;
        swarm.Record(batch.Results);
        if (!_isCheap)
        {
            NoteActivity(results);
            await journal.FlushAsync(swarm.CheckpointIfDue());
            batch.Acknowledge();
        }
        else if (results == 0 || journal.SinceCommit > CheapCommitInterval)
        {
            NoteActivity(results);
            await journal.BeginCommitAsync(swarm.CheckpointIfDue());
        }

        if (results > 0)
        {
            await StepAsync();
        }

        // A silo with cheap results has waited for the step, so that its answer brings the next points.
        batch.Acknowledge();
    }

    private async Task StepAsync()
    {
        var step = swarm.StepAsync();
        await WithHeartbeatAsync(step);
        exchange.Offer(await step);
    }

    /// <summary>Goes on committing while work lasts, so that the user sees what holds it up, and a cancel is heard.</summary>
    private async Task WithHeartbeatAsync(Task work)
    {
        work.Ignore();
        while (!work.IsCompleted)
        {
            await work.WaitAsync(Heartbeat, run.Time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            cancellation.ThrowIfCancellationRequested();
            if (!work.IsCompleted)
            {
                journal.Progress = journal.Progress with { ElapsedSeconds = Elapsed.TotalSeconds, BusySlots = Dispatcher.Leased, Delays = run.Retrier.Delays };
                await journal.FlushAsync();
            }
        }

        await work;
    }

    private RunEnding? Ending()
    {
        if ((Coordinator.Stopped ?? (Elapsed >= _timeLimit ? StopReason.Time : null)) is { } reason)
        {
            return RunEndings.Stopped(reason, journal.Progress, Coordinator.Best, run.Problem);
        }

        // A cluster that could evaluate once waits for such a silo to come back.
        return Dispatcher.WhyNoSiloCanWork is { } cause && (hasOneSilo || journal.Progress.Best is null) ? RunEndings.Failed(cause) : null;
    }

    /// <summary>The slots that are <paramref name="reporting"/> results stay taken until this commit is done.</summary>
    private void NoteActivity(int reporting)
    {
        var (slots, told) = (Dispatcher.UsableSlots, journal.Progress.Notices);
        var notices = (hasOneSilo ? [] : Dispatcher.QuarantineNotices)
            .Append(SlotNotices.For(run, Coordinator.Size, slots, told))
            .Append(ConvergenceNotice.For(run.Problem, Coordinator, told))
            .OfType<string>();
        journal.Progress = journal.Progress with
        {
            Iterations = Coordinator.Iterations,
            ElapsedSeconds = Elapsed.TotalSeconds,
            Particles = Coordinator.Size,
            Neighborhoods = [.. Coordinator.Allocator.Open.Take(MostNeighborhoodsShown)],
            Slots = slots,
            BusySlots = Math.Min(Dispatcher.Leased + reporting, slots),
            Waiting = Dispatcher.Waiting,
            Notices = [.. told.Union(notices)],
            Delays = [.. exchange.Delays],
        };
    }
}
