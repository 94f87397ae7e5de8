using OrleansPso.Execution;
using OrleansPso.Execution.Slurm;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Slots;

/// <summary>
/// A silo's slots. A free one goes to the run that wants work and holds the fewest here, so runs share every silo, and with that
/// the cluster, evenly. Each run's <see cref="RunWorker"/> fetches its points and brings back the results.
/// </summary>
internal sealed class SlotPool(int slots, SiloAddress silo, Action<IReadOnlyList<Action>> runOnSlots, TimeProvider time, Func<SlotPool, SlotShare, Task> runWorker) : IDisposable
{
    // Well within what Orleans allows a message.
    private const long MostBytesInReport = 16 << 20;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, SlotShare> _shares = [];
    private readonly CancellationTokenSource _abort = new();
    private int _reserved;
    private long _turn;
    private bool _isDraining;

    public int Slots => slots;

    public int Busy { get; private set; }

    public SlotNumbers Numbers { get; } = new();

    /// <summary>If set, each slot is one of its jobs.</summary>
    public IScheduler? Scheduler { get; init; }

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

    public void EndExchange(SlotShare share, SlotReport report, WorkReply reply, Func<LaunchRequest[], List<SlotResult>> evaluate)
    {
        var evaluations = new List<Action>(reply.Work.Length);
        lock (_lock)
        {
            if (reply.Kind == ReplyKind.Acknowledged)
            {
                (share.HasBacklog, share.SlotsEach) = (reply.HasMore, reply.SlotsEach);
                share.Outbox.RemoveRange(0, report.Results.Length);
                if (share.Outbox.Count > 0)
                {
                    Notify(share);
                }
            }

            foreach (var bundle in reply.Work)
            {
                share.Running.Add(bundle, reply.SlotsEach);
                (Busy, share.Busy) = (Busy + reply.SlotsEach, share.Busy + reply.SlotsEach);
                var began = ++_turn;
                evaluations.Add(() => Finish(share, bundle, began, evaluate(bundle)));
            }

            share.WantsWork = reply.HasMore || share.HasNews;
            Unreserve(share, share.WantsWork ? report.Free : share.Reserved);
            if (!share.WantsWork)
            {
                share.ClearSignal();
            }
        }

        runOnSlots(evaluations);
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

    public void Dispose() => _abort.Dispose();

    private async Task UntilAsync(Func<bool> condition, CancellationToken cancellation)
    {
        while (!Holds())
        {
            await Task.Delay(TimeSpan.FromMilliseconds(10), time, cancellation);
        }

        bool Holds()
        {
            lock (_lock)
            {
                return condition();
            }
        }
    }

    private void Finish(SlotShare share, LaunchRequest[] bundle, long began, List<SlotResult> results)
    {
        lock (_lock)
        {
            results.ForEach(result => (result.Began, result.Ended) = (began, ++_turn));
            share.Running.Remove(bundle, out var taken);
            share.Outbox.AddRange(results);
            (Busy, share.Busy) = (Busy - taken, share.Busy - taken);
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
        List<SlotShare> wanting = _isDraining || Busy + _reserved == slots ? [] : [.. _shares.Values.Where(share => share.WantsWork)];
        while (wanting.Count > 0 && Busy + _reserved < slots)
        {
            var next = wanting.MinBy(share => (share.Busy + share.Reserved, share.LastServed))!;
            var free = slots - Busy - _reserved;

            // Free slots wait until they are enough for it, or runs that need only one would take them all for ever.
            if (free < next.SlotsEach)
            {
                return;
            }

            var count = wanting.Count == 1 ? free - (free % next.SlotsEach) : next.SlotsEach;
            next.Reserved += count;
            _reserved += count;
            next.LastServed = ++_turn;
            next.Signal();
        }
    }

    /// <summary>An even part of the slots, and more where other runs have no use for theirs.</summary>
    private int FairShareOf(SlotShare share)
    {
        var others = _shares.Values.Where(other => other != share).ToList();
        var even = (slots + others.Count) / (others.Count + 1);
        return Math.Max(even, slots - others.Sum(other => other.HasBacklog ? even : Math.Min(even, other.Busy)));
    }

    /// <summary>Results that don't fit stay held for the next report, and their slots get no new work before it.</summary>
    private SlotReport ReportOf(SlotShare share, int free)
    {
        var bytes = 0L;
        SlotResult[] results = [.. share.Outbox.TakeWhile((result, i) => (bytes += result.Bytes) <= MostBytesInReport || i == 0)];
        var holding = share.Running.Keys.SelectMany(bundle => bundle).Concat(share.Outbox.Skip(results.Length).Select(result => result.Request));
        var offered = results.Length == share.Outbox.Count ? free : 0;
        return new(silo, ++_turn, _isDraining ? 0 : slots, FairShareOf(share), offered, [.. holding.Select(request => request.Key)], results) { HasJobs = Scheduler is not null };
    }
}
