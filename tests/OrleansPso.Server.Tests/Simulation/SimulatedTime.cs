using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace OrleansPso.Server.Tests;

/// <summary>One thread and a fake clock, which moves on whenever nothing is left to do.</summary>
internal sealed class SimulatedTime : SynchronizationContext
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentQueue<(SendOrPostCallback Work, object? State)> _ready = new();

    public FakeTimeProvider Clock { get; } = new();

    public override void Post(SendOrPostCallback d, object? state) => _ready.Enqueue((d, state));

    public async Task PassAsync(double seconds) => await Task.Delay(TimeSpan.FromSeconds(seconds), Clock);

    public async Task UntilAsync(Func<bool> condition)
    {
        while (!condition())
        {
            await PassAsync(Tick.TotalSeconds);
        }
    }

    /// <summary>Returns whether the work has ended within so much time on the clock.</summary>
    public bool Run(Func<Task> work, TimeSpan patience)
    {
        var (outer, started) = (Current, Clock.GetTimestamp());
        SetSynchronizationContext(this);
        try
        {
            var running = work();
            while (!running.IsCompleted && Clock.GetElapsedTime(started) < patience)
            {
                Drain();
                Clock.Advance(Tick);
            }

            return running.IsCompleted && Succeeded(running);
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    private static bool Succeeded(Task ended)
    {
        ended.GetAwaiter().GetResult();
        return true;
    }

    private void Drain()
    {
        do
        {
            while (_ready.TryDequeue(out var next))
            {
                next.Work(next.State);
            }

            // Some continuations pass through the thread pool on their way here.
            using var passed = new ManualResetEventSlim();
            ThreadPool.UnsafeQueueUserWorkItem(_ => passed.Set(), null);
            passed.Wait();
        }
        while (!_ready.IsEmpty);
    }
}
