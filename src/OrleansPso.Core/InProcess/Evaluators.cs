using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.InProcess;

/// <summary>The loops that feed a run from an objective. A trial whose evaluation throws goes back to the run, so that nothing is lost.</summary>
internal static class Evaluators
{
    /// <summary>Evaluates on the calling thread.</summary>
    /// <param name="run">Not yet over.</param>
    /// <param name="objective">The user's.</param>
    /// <param name="reusesTrial">Whether the objective can neither keep nor change its trial, so that the loop need allocate nothing.</param>
    /// <param name="cancellation">Ends the loop between two trials.</param>
    public static void OneByOne(LocalRun run, Func<Trial, TrialResult> objective, bool reusesTrial, CancellationToken cancellation)
    {
        Trial? trial = null;
        while (!cancellation.IsCancellationRequested && run.Ask() is { } open)
        {
            if (reusesTrial && trial is not null)
            {
                trial.Reuse(open);
            }
            else
            {
                trial = run.Describe(open);
            }

            try
            {
                run.Tell(open, objective(trial));
            }
            catch when (open.State == TrialState.Running)
            {
                run.Trials.PutBack(open);
                throw;
            }
        }
    }

    /// <summary>Evaluates all the points that are ready in one call.</summary>
    public static void InBatches(LocalRun run, Func<IReadOnlyList<double[]>, IReadOnlyList<double>> objective, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested && AskAll(run) is { Count: > 0 } batch)
        {
            IReadOnlyList<double> values;
            try
            {
                values = objective(batch.ConvertAll(trial => trial.Point.AsSpan().ToArray()));
                if (values.Count != batch.Count)
                {
                    throw new InvalidOperationException($"The objective was given {batch.Count} points, but returned {values.Count} values.");
                }
            }
            catch
            {
                batch.ForEach(run.Trials.PutBack);
                throw;
            }

            for (var i = 0; i < batch.Count; i++)
            {
                run.Tell(batch[i], values[i]);
            }
        }
    }

    /// <summary>Keeps up to <paramref name="slots"/> evaluations going. However it ends, it first waits for those and records them.</summary>
    public static async Task ConcurrentlyAsync(LocalRun run, Func<Trial, Task<TrialResult>> objective, int slots, CancellationToken cancellation)
    {
        var finished = Channel.CreateUnbounded<Finished>();
        var running = 0;
        Exception? firstError = null;
        for (FillSlots(); running > 0; FillSlots())
        {
            var (trial, evaluation) = await finished.Reader.ReadAsync(CancellationToken.None).ConfigureAwait(false);
            running--;
            try
            {
                run.Tell(trial, await evaluation.ConfigureAwait(false));
            }
            catch (Exception error) when (trial.State == TrialState.Running)
            {
                run.Trials.PutBack(trial);
                firstError ??= error;
            }
        }

        if (firstError is not null)
        {
            ExceptionDispatchInfo.Throw(firstError);
        }

        void FillSlots()
        {
            try
            {
                while (running < slots && firstError is null && !cancellation.IsCancellationRequested && run.Ask() is { } trial)
                {
                    running++;
                    _ = ReportAsync(trial, EvaluateAsync(run.Describe(trial)));
                }
            }
            catch (Exception error)
            {
                // Asking calls the user's progress and stop callbacks.
                firstError = error;
            }
        }

        // An objective that throws before it has made its task still gives one.
        async Task<TrialResult> EvaluateAsync(Trial trial) => await objective(trial).ConfigureAwait(false);

        async Task ReportAsync(OpenTrial trial, Task<TrialResult> evaluation)
        {
            await ((Task)evaluation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            finished.Writer.TryWrite(new(trial, evaluation));
        }
    }

    private static List<OpenTrial> AskAll(LocalRun run)
    {
        var batch = new List<OpenTrial>();
        while (run.Ask() is { } trial)
        {
            batch.Add(trial);
        }

        return batch;
    }

    private readonly record struct Finished(OpenTrial Trial, Task<TrialResult> Evaluation);
}
