using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Workers;

/// <summary>Lets workers start in turns. Hundreds of interpreters that load at once starve the silo, which must go on answering its cluster.</summary>
/// <param name="atOnce">How many may be loading.</param>
/// <param name="longestTurn">After this, the next one starts anyway.</param>
internal sealed class StartQueue(int atOnce, TimeSpan longestTurn) : IDisposable
{
    private readonly SemaphoreSlim _turns = new(atOnce);

    /// <summary>So many of a silo's slots need no turn. The silo bears that many loading at once, and they are ready sooner.</summary>
    public static int SlotsExempt { get; } = 16 * Environment.ProcessorCount;

    /// <summary>For all runs of this process.</summary>
    public static StartQueue Shared { get; } = new(Environment.ProcessorCount, TimeSpan.FromSeconds(1));

    public Worker Start(Func<Worker> start, CancellationToken cancellation)
    {
        _turns.Wait(cancellation);
        Worker? worker = null;
        try
        {
            worker = start();
            worker.AwaitQuiet(new Deadline(longestTurn, cancellation));
            return worker;
        }
        catch
        {
            worker?.Dispose();
            throw;
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();
}
