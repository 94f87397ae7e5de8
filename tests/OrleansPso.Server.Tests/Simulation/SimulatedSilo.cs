using System.Net;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Slots;

namespace OrleansPso.Server.Tests;

/// <summary>A real pool of slots, whose evaluations only take time on the clock.</summary>
internal sealed class SimulatedSilo : IDisposable
{
    private const string RunId = "run";

    private readonly ISimulatedWorld _world;
    private readonly SlotShare _share;
    private bool _beganInOutage;

    public SimulatedSilo(ISimulatedWorld world, int number, int slots)
    {
        var share = new TaskCompletionSource<SlotShare>();
        (_world, Address) = (world, SiloAddress.New(IPAddress.Loopback, number, 1));
        Pool = new(slots, Address, evaluations => evaluations.ToList().ForEach(finish => world.Start(EvaluateAsync(finish))), world.Time.Clock, (_, made) => Task.FromResult(share.TrySetResult(made)));
        Pool.Wake(RunId);
        _share = share.Task.GetAwaiter().GetResult();
        world.Start(WorkAsync());
    }

    public SiloAddress Address { get; }

    public SlotPool Pool { get; }

    /// <summary>A killed silo stays so for ever.</summary>
    public bool IsFrozen { get; set; }

    public bool IsDeclaredDead { get; set; }

    public void Wake() => Pool.Wake(RunId);

    public SlotReport Survey() => Pool.Survey(RunId);

    public Task ThawedAsync() => _world.Time.UntilAsync(() => !IsFrozen);

    public void Dispose() => Pool.Dispose();

    private async Task WorkAsync()
    {
        while (true)
        {
            await Task.Yield();
            await ThawedAsync();
            var report = Pool.BeginExchange(_share);
            Pool.EndExchange(_share, report, await _world.SendAsync(report), Results);
            await Task.WhenAny(SignalledAsync(), _world.Time.PassAsync(1));
        }
    }

    private async Task SignalledAsync() => await _share.Signalled;

    private async Task EvaluateAsync(Action finish)
    {
        var isOut = _world.IsOutage;
        await _world.Time.PassAsync(_world.DrawSeconds());
        await ThawedAsync();
        _beganInOutage = isOut;
        finish();
    }

    private List<SlotResult> Results(LaunchRequest[] bundle) =>
        [.. bundle.Select(request => new SlotResult(request, _beganInOutage ? Evaluation.Failure("no licence") : _world.Evaluate(request), $"{Address.Endpoint}", default, 1))];
}
