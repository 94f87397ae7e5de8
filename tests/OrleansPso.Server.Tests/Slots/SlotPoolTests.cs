using System.Collections.Concurrent;
using System.Net;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Slots;

namespace OrleansPso.Server.Tests;

public sealed class SlotPoolTests : IDisposable
{
    private readonly ConcurrentDictionary<string, SlotShare> _shares = new();
    private readonly SemaphoreSlim _mayFinish = new(0);
    private readonly DedicatedThreads _threads = new();
    private readonly SlotPool _pool;

    public SlotPoolTests() =>
        _pool = new SlotPool(6, SiloAddress.New(IPAddress.Loopback, 1, 1), _threads.Run, TimeProvider.System, (_, share) => Task.FromResult(_shares[share.RunId] = share));

    public void Dispose()
    {
        _mayFinish.Release(100);
        _pool.Dispose();
        _threads.Dispose();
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
    public async Task Freed_slots_wait_until_they_are_enough_for_a_run_that_needs_several()
    {
        var narrow = await WakeAsync("narrow");
        Assert.Equal(6, Fill(narrow));
        var wide = await WakeAsync("wide");
        Assert.Equal(0, Fill(wide, slotsEach: 4));

        _mayFinish.Release(3);
        await Eventually.True(() => _pool.Busy == 3);
        Assert.Equal((0, 0), (Fill(narrow), Fill(wide, slotsEach: 4)));
        _mayFinish.Release(1);
        await Eventually.True(() => _pool.Busy == 2);

        Assert.Equal((0, 4, 6), (Fill(narrow), Fill(wide, slotsEach: 4), _pool.Busy));
    }

    [Fact]
    public async Task A_run_without_work_leaves_its_slots_to_the_others()
    {
        var (idle, busy) = (await WakeAsync("idle"), await WakeAsync("busy"));

        _pool.EndExchange(idle, _pool.BeginExchange(idle), new WorkReply(ReplyKind.Acknowledged, [], HasMore: false), _ => []);

        Assert.Equal(6, Fill(busy));
    }

    [Fact]
    public async Task A_run_can_count_on_an_even_share_or_on_all_that_the_others_leave()
    {
        var first = await WakeAsync("first");
        Assert.Equal((6, 6), (Fill(first), _pool.Survey("first").Share));
        Assert.Equal(3, _pool.Survey("second").Share);

        _mayFinish.Release(5);
        await Eventually.True(() => _pool.Busy == 1);
        Assert.Equal(3, _pool.Survey("second").Share);
        _pool.EndExchange(first, _pool.BeginExchange(first), new WorkReply(ReplyKind.Acknowledged, [], HasMore: false), _ => []);

        Assert.Equal(5, _pool.Survey("second").Share);
    }

    [Fact]
    public async Task Results_too_large_for_one_report_stay_held_and_follow_in_the_next()
    {
        var (share, evaluation) = (await WakeAsync("large"), Evaluation.Failure(new string('x', 1_000_000)));
        share.Outbox.AddRange(Enumerable.Range(1, 40).Select(id => new SlotResult(new(id, 1, id, []), evaluation, "", default, 0)));
        var reports = new List<SlotReport>();

        while (share.Outbox.Count > 0)
        {
            Assert.True(share.Signalled.IsCompleted);
            reports.Add(_pool.BeginExchange(share));
            _pool.EndExchange(share, reports[^1], new WorkReply(ReplyKind.Acknowledged, [], HasMore: false), _ => []);
        }

        Assert.Equal([(16, 24, 0), (16, 8, 0), (8, 0, 6)], reports.Select(report => (report.Results.Length, report.Holding.Length, report.Free)));
    }

    private async Task<SlotShare> WakeAsync(string runId)
    {
        _pool.Wake(runId);
        await Eventually.True(() => _shares.ContainsKey(runId));
        return _shares[runId];
    }

    /// <summary>Answers as a coordinator with endless work would, and returns how many slots it was offered.</summary>
    private int Fill(SlotShare share, int slotsEach = 1)
    {
        var report = _pool.BeginExchange(share);
        LaunchRequest[][] work = [.. Enumerable.Range(0, report.Free / slotsEach).Select(particle => new[] { new LaunchRequest(particle, 1, particle, []) })];
        _pool.EndExchange(share, report, new WorkReply(ReplyKind.Acknowledged, work, HasMore: true, slotsEach), _ =>
        {
            _mayFinish.Wait();
            return [];
        });
        return report.Free;
    }
}
