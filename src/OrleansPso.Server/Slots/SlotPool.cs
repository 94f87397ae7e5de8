using OrleansPso.Core.Swarm;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Slots;

/// <summary>
/// A silo's slots. A free one goes to the run that wants work and holds the fewest here, so runs share every silo, and with that
/// the cluster, evenly. Each run's <see cref="RunWorker"/> fetches its points and brings back the results.
/// </summary>
internal sealed class SlotPool(int slots, SiloAddress silo, Func<SlotPool, SlotShare, Task> runWorker) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, SlotShare> _shares = [];
    private readonly SlotThreads _threads = new();
    private readonly CancellationTokenSource _abort = new();
    private int _reserved;
    private long _turn;
    private bool _isDraining;

    public int Slots => slots;

    public int Busy { get; private set; }

    public CancellationToken Aborted => _abort.Token;

    /// <summary>Takes up a run, or calls its coordinator again now.</summary>
    public void Wake(string runId)
    {
        lock (_lock)
        {
            if (!_shares.TryGetValue(runId, out var share))
            {
                if (_isDraining)
                {
                    return;
                }

                _shares.Add(runId, share = new SlotShare(runId));
                Task.Run(() => runWorker(this, share)).Ignore();
            }

            Notify(share);
        }
    }

    /// <summary>Takes up a run unless it has already.</summary>
    public void Discover(string runId)
    {
        lock (_lock)
        {
            if (!_shares.ContainsKey(runId))
            {
                Wake(runId);
            }
        }
    }

    public SlotReport Survey(string runId)
    {
        lock (_lock)
        {
            return ReportOf(_shares.GetValueOrDefault(runId) ?? new SlotShare(runId), free: 0);
        }
    }

    /// <summary>A freed slot is offered in the same report as its result, so a kill repeats at most one evaluation for each slot.</summary>
    public SlotReport BeginExchange(SlotShare share)
    {
        lock (_lock)
        {
            Notify(share);
            share.ClearSignal();
            share.HasNews = false;
            return ReportOf(share, share.Reserved);
        }
    }

    public void EndExchange(SlotShare share, SlotReport report, WorkReply reply, Func<EvaluationRequest[], List<SlotResult>> evaluate)
    {
        lock (_lock)
        {
            if (reply.Kind == ReplyKind.Acknowledged)
            {
                share.Outbox.RemoveRange(0, report.Results.Length);
            }

            foreach (var bundle in reply.Work)
            {
                share.Running.Add(bundle);
                _threads.Run(() => Finish(share, bundle, evaluate(bundle)), ++Busy);
            }

            share.WantsWork = reply.HasMore || share.HasNews;
            Unreserve(share, share.WantsWork ? report.Free : share.Reserved);
            if (!share.WantsWork)
            {
                share.ClearSignal();
            }
        }
    }

    public void MarkUnavailable(SlotShare share, string cause)
    {
        lock (_lock)
        {
            share.Unavailable ??= cause;
        }
    }

    public Task EndEvaluationsAsync(SlotShare share) => UntilAsync(() => share.Running.Count == 0, CancellationToken.None);

    public void Remove(SlotShare share)
    {
        lock (_lock)
        {
            _shares.Remove(share.RunId);
            Unreserve(share, share.Reserved);
        }
    }

    /// <summary>Takes no more work, and waits until all results are delivered. Cancelling ends the evaluations instead.</summary>
    public async Task StopAsync(CancellationToken abort)
    {
        lock (_lock)
        {
            _isDraining = true;
            _shares.Values.ToList().ForEach(Notify);
        }

        await UntilAsync(() => _shares.Values.All(share => share.IsIdle), abort).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _abort.CancelAsync();
        await UntilAsync(() => _shares.Count == 0, CancellationToken.None);
    }

    public void Dispose() => _threads.Dispose();

    private async Task UntilAsync(Func<bool> condition, CancellationToken cancellation)
    {
        while (!Holds())
        {
            await Task.Delay(10, cancellation);
        }

        bool Holds()
        {
            lock (_lock)
            {
                return condition();
            }
        }
    }

    private void Finish(SlotShare share, EvaluationRequest[] bundle, List<SlotResult> results)
    {
        lock (_lock)
        {
            share.Running.Remove(bundle);
            share.Outbox.AddRange(results);
            Busy--;
            Notify(share);
        }
    }

    private void Notify(SlotShare share)
    {
        share.WantsWork = share.HasNews = true;
        share.Signal();
        ShareOut();
    }

    private void Unreserve(SlotShare share, int count)
    {
        share.Reserved -= count;
        _reserved -= count;
        ShareOut();
    }

    private void ShareOut()
    {
        List<SlotShare> wanting = _isDraining || Busy + _reserved == slots ? [] : [.. _shares.Values.Where(share => share is { WantsWork: true, Unavailable: null })];
        while (wanting.Count > 0 && Busy + _reserved < slots)
        {
            var next = wanting.MinBy(share => (share.Running.Count + share.Reserved, share.LastServed))!;
            var count = wanting.Count == 1 ? slots - Busy - _reserved : 1;
            next.Reserved += count;
            _reserved += count;
            next.LastServed = ++_turn;
            next.Signal();
        }
    }

    private SlotReport ReportOf(SlotShare share, int free) =>
        new(silo, ++_turn, _isDraining ? 0 : slots, free,
            [.. share.Running.SelectMany(bundle => bundle).Select(request => (request.Iteration, request.Particle))], [.. share.Outbox], share.Unavailable);
}
