using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.InProcess;

/// <summary>The loops that feed a run from an objective. A point whose evaluation throws goes back to the run, so that nothing is lost.</summary>
internal static class Evaluators
{
    /// <summary>Evaluates on the calling thread. Allocates nothing, unless there are output constraints or residuals.</summary>
    public static void OneByOne(LocalRun run, Func<ReadOnlySpan<double>, Span<double>, double> objective, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested && run.Ask() is { } state)
        {
            var vector = NewVector(run);
            double value;
            try
            {
                value = objective(state.Point, vector);
            }
            catch
            {
                run.Return(state);
                throw;
            }

            run.Tell(state, value, vector);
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
                values = objective(batch.ConvertAll(state => state.Point.AsSpan().ToArray()));
                if (values.Count != batch.Count)
                {
                    throw new InvalidOperationException($"The objective was given {batch.Count} points, but returned {values.Count} values.");
                }
            }
            catch
            {
                batch.ForEach(run.Return);
                throw;
            }

            for (var i = 0; i < batch.Count; i++)
            {
                run.Tell(batch[i], values[i]);
            }
        }
    }

    /// <summary>Keeps up to <paramref name="slots"/> evaluations going. However it ends, it first waits for those and records them.</summary>
    public static async Task ConcurrentlyAsync(LocalRun run, Func<double[], double[]?, Task<double>> objective, int slots, CancellationToken cancellation)
    {
        var finished = Channel.CreateUnbounded<(ParticleState State, double Value, double[]? Vector, Exception? Error)>();
        var running = 0;
        Exception? firstError = null;
        for (Launch(); running > 0; Launch())
        {
            var (state, value, vector, error) = await finished.Reader.ReadAsync(CancellationToken.None).ConfigureAwait(false);
            running--;
            if (error is null)
            {
                run.Tell(state, value, vector);
            }
            else
            {
                run.Return(state);
                firstError ??= error;
            }
        }

        if (firstError is not null)
        {
            ExceptionDispatchInfo.Throw(firstError);
        }

        void Launch()
        {
            try
            {
                while (running < slots && firstError is null && !cancellation.IsCancellationRequested && run.Ask() is { } state)
                {
                    running++;
                    _ = EvaluateAsync(state, NewVector(run));
                }
            }
            catch (Exception error)
            {
                // Asking calls the user's progress and stop callbacks.
                firstError = error;
            }
        }

        async Task EvaluateAsync(ParticleState state, double[]? vector)
        {
            try
            {
                var value = await objective(state.Point.AsSpan().ToArray(), vector).ConfigureAwait(false);
                finished.Writer.TryWrite((state, value, vector, null));
            }
            catch (Exception error)
            {
                finished.Writer.TryWrite((state, double.NaN, null, error));
            }
        }
    }

    private static double[]? NewVector(LocalRun run) => run.VectorLength is > 0 and var count ? new double[count] : null;

    private static List<ParticleState> AskAll(LocalRun run)
    {
        var batch = new List<ParticleState>();
        while (run.Ask() is { } state)
        {
            batch.Add(state);
        }

        return batch;
    }
}
