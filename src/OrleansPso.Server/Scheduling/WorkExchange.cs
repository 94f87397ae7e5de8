using OrleansPso.Core.Trials;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>Results that the run's loop takes in together. Their silos wait until it acknowledges them.</summary>
internal sealed record Batch(IReadOnlyList<SlotResult> Results, TaskCompletionSource<bool> Receipt)
{
    public void Acknowledge() => Receipt.TrySetResult(true);
}

/// <summary>Where the silos' calls meet the run's loop. Used only on the coordinator's scheduler, so it needs no lock.</summary>
internal sealed class WorkExchange(string runId, Dispatcher dispatcher, ISiloDirectory silos, TimeProvider time)
{
    // Well within Orleans' call timeout.
    private static readonly TimeSpan ReceiptPatience = TimeSpan.FromSeconds(10);

    // A silo calls every second, and one that is lost is declared dead well before this.
    private static readonly TimeSpan LongSilence = TimeSpan.FromMinutes(1);

    private readonly Dictionary<SiloAddress, long> _heard = [];
    private TaskCompletionSource _poked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource<bool> _nextReceipt = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Batch? _lastBatch;
    private bool _isOpen;

    public Dispatcher Dispatcher => dispatcher;

    /// <summary>A sentence for each silo that is alive and holds points, but whose calls don't get through, and whatever the silos say holds them up.</summary>
    public IEnumerable<string> Delays => _heard
        .Where(silo => time.GetElapsedTime(silo.Value) > LongSilence && dispatcher.HasLeases(silo.Key))
        .Select(silo => $"Silo {silo.Key.Endpoint} is holding the run up: it has points to evaluate, but no call of its has arrived for a minute. Its log says why.")
        .Concat(dispatcher.Silos.SelectMany(silo => silo.Delays));

    /// <summary>Asks every silo what it holds.</summary>
    public Task<List<SlotReport>> SurveyAsync(Retrier retrier, CancellationToken cancellation) => silos.SurveyAsync(runId, retrier, cancellation);

    /// <summary>Hears the survey before it hands anything out, so that a new coordinator repeats nothing in flight.</summary>
    public void Open(List<OpenTrial> trials, List<SlotReport> reports)
    {
        dispatcher.Offer(trials);

        // Who is there must be known before any failure is judged.
        reports.ForEach(report => dispatcher.Hear(report with { Results = [] }));
        reports.ForEach(dispatcher.Hear);
        reports.ForEach(report => _heard[report.Silo] = time.GetTimestamp());
        _isOpen = true;
        WakeSilos();
    }

    public void Offer(List<OpenTrial> trials)
    {
        dispatcher.Offer(trials);
        WakeSilos();
    }

    public async Task<WorkReply> ExchangeAsync(SlotReport report)
    {
        if (!_isOpen || silos.IsDead(report.Silo))
        {
            return WorkReply.Later;
        }

        _heard[report.Silo] = time.GetTimestamp();
        dispatcher.Hear(report);
        dispatcher.MarkAwake(report.Silo);

        // A repeated result waits too: its first copy may be in a batch that is not durable yet.
        if (report.Results.Length > 0 && !await AwaitReceiptAsync())
        {
            return WorkReply.Later;
        }

        var reply = dispatcher.HandOut(report);
        WakeSilos();
        return reply;
    }

    /// <summary>Makes the loop take a turn now.</summary>
    public void Poke() => _poked.TrySetResult();

    /// <summary>The results that have come in. Empty if none came in time.</summary>
    public async Task<Batch> NextBatchAsync(TimeSpan patience, CancellationToken cancellation)
    {
        if (!dispatcher.HasFinished && patience > TimeSpan.Zero)
        {
            await OnThisScheduler(_poked.Task).WaitAsync(patience, time, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        cancellation.ThrowIfCancellationRequested();
        dispatcher.Silos.Where(silo => silos.IsDead(silo.Address)).ToList().ForEach(dispatcher.Forget);
        WakeSilos();

        _lastBatch = new Batch(dispatcher.TakeFinished(), _nextReceipt);
        _poked = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _nextReceipt = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return _lastBatch;
    }

    /// <summary>Sends the silos to the next coordinator, which tells them whether the run is over.</summary>
    public void Close()
    {
        _isOpen = false;
        _lastBatch?.Receipt.TrySetResult(false);
        _nextReceipt.TrySetResult(false);
        foreach (var silo in dispatcher.Silos)
        {
            silos.Wake(silo.Address, runId);
        }
    }

    /// <summary>A wait with a timeout would otherwise hear of the task by way of the thread pool.</summary>
    private static async Task OnThisScheduler(Task task) => await task;

    private async Task<bool> AwaitReceiptAsync()
    {
        Poke();
        try
        {
            var receipt = _nextReceipt.Task;
            await OnThisScheduler(receipt).WaitAsync(ReceiptPatience, time);
            return await receipt && _isOpen;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    private void WakeSilos()
    {
        foreach (var silo in dispatcher.TakeSilosToWake())
        {
            silos.Wake(silo, runId);
        }
    }
}
