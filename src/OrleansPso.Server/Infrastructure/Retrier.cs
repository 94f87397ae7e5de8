using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using OrleansPso.Storage;
using Polly;
using Polly.Retry;

namespace OrleansPso.Server.Infrastructure;

/// <summary>How a silo repeats a failed call to a grain or the store: with growing waits, in the log, told to the user once it lasts, and until cancelled.</summary>
internal sealed partial class Retrier(TimeProvider time, ILogger logger, CancellationToken cancellation)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    // A lost silo is replaced sooner than this, which is no news for a user.
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(20);

    private readonly ConcurrentDictionary<Exception, (string Task, string Sentence)> _lasting = new();

    /// <summary>A sentence for each kind of task that has been failing for a while.</summary>
    public IReadOnlyList<string> Delays => _lasting.IsEmpty ? [] : [.. _lasting.Values.Order().DistinctBy(delay => delay.Task).Select(delay => delay.Sentence)];

    /// <param name="task">What it is doing, to stand at the start of a sentence.</param>
    /// <param name="attempt">One try.</param>
    /// <param name="mayMend">Whether a fault is worth another try, given how many retries there have been.</param>
    public async ValueTask<T> RunAsync<T>(string task, Func<ValueTask<T>> attempt, Func<Exception, int, bool> mayMend)
    {
        cancellation.ThrowIfCancellationRequested();
        var started = time.GetTimestamp();
        try
        {
            return await attempt();
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            // Most calls never get here, and so pay for no pipeline.
            return await RetryAsync(task, started, fault, attempt, mayMend);
        }
    }

    [LoggerMessage(Message = "{Task} failed on try {Try}, and is tried again in {Seconds:F1} s: {Cause}")]
    private static partial void LogRetry(ILogger logger, LogLevel level, string task, int @try, double seconds, string cause);

    private async Task<T> RetryAsync<T>(string task, long started, Exception firstFault, Func<ValueTask<T>> attempt, Func<Exception, int, bool> mayMend)
    {
        var pipeline = new ResiliencePipelineBuilder { TimeProvider = time }
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                Delay = FirstWait,
                MaxDelay = LongestWait,
                ShouldHandle = tried => new(tried.Outcome.Exception is { } fault && !cancellation.IsCancellationRequested && mayMend(fault, tried.AttemptNumber)),
                OnRetry = Report,
            })
            .Build();
        var (context, isFirst) = (ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, cancellation), true);
        try
        {
            return await pipeline.ExecuteAsync(_ => Interlocked.Exchange(ref isFirst, false) ? ValueTask.FromException<T>(firstFault) : attempt(), context);
        }
        finally
        {
            _lasting.TryRemove(firstFault, out _);
            ResilienceContextPool.Shared.Return(context);
        }

        ValueTask Report(OnRetryArguments<object> retry)
        {
            var fault = retry.Outcome.Exception!;
            var cause = fault is TimeoutException ? "it has not answered yet, and may only be slow." : fault.Message.Split('\n')[0].TrimEnd();
            var isNews = time.GetElapsedTime(started) >= Lasting && !_lasting.Values.Any(delay => delay.Task == task);
            if (time.GetElapsedTime(started) >= Lasting)
            {
                _lasting.TryAdd(firstFault, (task, $"{task} is holding the run up, and is tried again until it works or the run is cancelled: {cause}"));
            }

            // Silos and databases come and go. Anything else may be a bug, which is news at once.
            isNews |= retry.AttemptNumber == 0 && fault is not (OrleansException or TimeoutException or StoreException);
            LogRetry(logger, isNews ? LogLevel.Warning : LogLevel.Information, task, retry.AttemptNumber + 1, retry.RetryDelay.TotalSeconds, cause);
            return default;
        }
    }
}
