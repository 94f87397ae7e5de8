namespace OrleansPso.Execution.Families.Windows;

/// <summary>A child's standard input. It never blocks its caller, since the child may never read.</summary>
internal sealed class InputPipe(Stream pipe)
{
    /// <summary>Fits into an empty pipe on every system.</summary>
    private const int SureCapacity = 4096;

    private Task _writes = Task.CompletedTask;
    private long _sent;

    public void Send(byte[] input)
    {
        _sent += input.Length;
        InOrder(mayBlock: _sent > SureCapacity, () =>
        {
            pipe.Write(input);
            pipe.Flush();
        });
    }

    public void Close() => InOrder(mayBlock: false, pipe.Dispose);

    private static void IgnoreClosedPipe(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The child has exited or closed its stdin, which is its right.
        }
    }

    private void InOrder(bool mayBlock, Action step)
    {
        if (!mayBlock && _writes.IsCompleted)
        {
            IgnoreClosedPipe(step);
        }
        else
        {
            // LongRunning gives it a thread of its own, outside the pool.
            _writes = _writes.ContinueWith(_ => IgnoreClosedPipe(step), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
        }
    }
}
