using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using OrleansPso.Server.Infrastructure;

namespace OrleansPso.Server.Tests;

public sealed class RetrierTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly FakeLogger _log = new();
    private readonly CancellationTokenSource _cancel = new();
    private readonly Retrier _retrier;
    private volatile bool _isMended;

    public RetrierTests() => _retrier = new Retrier(_time, _log, _cancel.Token);

    public void Dispose() => _cancel.Dispose();

    [Fact]
    public async Task Waits_grow_to_a_limit_and_a_fault_that_lasts_is_a_delay_until_it_mends()
    {
        var call = Start();
        Assert.Empty(_retrier.Delays);

        await PassTimeUntilAsync(() => _retrier.Delays.Count > 0 && _log.Collector.Count > 8);
        Assert.EndsWith("is cancelled: It is down.", _retrier.Delays.Single(), StringComparison.Ordinal);
        _isMended = true;
        await PassTimeUntilAsync(() => call.IsCompleted);

        var records = _log.Collector.GetSnapshot();
        Assert.Equal(7, await call);
        Assert.Empty(_retrier.Delays);
        Assert.Equal(["0.05", "0.1", "0.2", "0.4", "0.8", "1.6", "2", "2"], records.Take(8).Select(record => record.GetStructuredStateValue("Seconds")));

        // A fault of an unexpected kind is news at once, and again when it has lasted.
        Assert.Equal(LogLevel.Warning, records[0].Level);
        Assert.Single(records.Skip(1), record => record.Level == LogLevel.Warning);
    }

    [Fact]
    public async Task Cancelling_ends_it_in_the_middle_of_a_wait()
    {
        var call = Start();

        await _cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
    }

    [Fact]
    public async Task A_fault_that_cannot_mend_is_thrown_as_it_is() =>
        await Assert.ThrowsAsync<IOException>(() => _retrier.RunAsync<int>("A call", () => throw new IOException(), (_, _) => false).AsTask());

    private Task<int> Start() => _retrier.RunAsync("A call", () => _isMended ? new ValueTask<int>(7) : throw new IOException("It is down."), (_, _) => true).AsTask();

    private Task PassTimeUntilAsync(Func<bool> condition) => Eventually.True(() =>
    {
        _time.Advance(TimeSpan.FromSeconds(2));
        return condition();
    });
}
