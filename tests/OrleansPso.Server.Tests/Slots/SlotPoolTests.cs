using System.Collections.Concurrent;
using System.Net;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Slots;

namespace OrleansPso.Server.Tests;

public sealed class SlotPoolTests : IDisposable
{
    private readonly ConcurrentDictionary<string, SlotShare> _shares = new();
    private readonly SemaphoreSlim _mayFinish = new(0);
    private readonly SlotPool _pool;

    public SlotPoolTests() => _pool = new SlotPool(6, SiloAddress.New(IPAddress.Loopback, 1, 1), (_, share) => Task.FromResult(_shares[share.RunId] = share));

    public void Dispose()
    {
        _mayFinish.Release(100);
        _pool.Dispose();
    }

    [Fact]
    public async Task Freed_slots_go_to_the_run_that_holds_the_fewest()
    {
        var first = await WakeAsync("first");
        Assert.Equal(6, Fill(first));
        var second = await WakeAsync("second");
        Assert.Equal(0, Fill(second));

        _mayFinish.Release(4);
        await Eventually.True(() => _pool.Busy == 2);

        Assert.Equal((1, 3), (Fill(first), Fill(second)));
    }

    [Fact]
    public async Task A_run_without_work_leaves_its_slots_to_the_others()
    {
        var (idle, busy) = (await WakeAsync("idle"), await WakeAsync("busy"));

        _pool.EndExchange(idle, _pool.BeginExchange(idle), new WorkReply(ReplyKind.Acknowledged, [], HasMore: false), _ => []);

        Assert.Equal(6, Fill(busy));
    }

    private async Task<SlotShare> WakeAsync(string runId)
    {
        _pool.Wake(runId);
        await Eventually.True(() => _shares.ContainsKey(runId));
        return _shares[runId];
    }

    /// <summary>Answers as a coordinator with endless work would, and returns how many slots it was offered.</summary>
    private int Fill(SlotShare share)
    {
        var report = _pool.BeginExchange(share);
        EvaluationRequest[][] work = [.. Enumerable.Range(0, report.Free).Select(particle => new[] { new EvaluationRequest(1, particle, []) })];
        _pool.EndExchange(share, report, new WorkReply(ReplyKind.Acknowledged, work, HasMore: true), _ =>
        {
            _mayFinish.Wait();
            return [];
        });
        return report.Free;
    }
}
