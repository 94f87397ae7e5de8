namespace OrleansPso.Execution.Families;

/// <summary>A child, called the root, and all that it starts, held so that they can be ended together. Used by one thread at a time.</summary>
internal interface IProcessFamily : IDisposable
{
    /// <summary>In place of an exit code that something else in this process has collected.</summary>
    const int LostExitCode = int.MinValue;

    /// <summary>The root's, once <see cref="Await"/> has seen it exit.</summary>
    int? ExitCode { get; }

    /// <summary>True only when it is certain that the root does nothing but wait for its standard input.</summary>
    bool IsWaitingForInput => false;

    /// <summary>True only when it is certain that the root computes, or reads from the disk.</summary>
    bool IsBusy => false;

    /// <summary>Never blocks, since the root may never read.</summary>
    void Send(byte[] input);

    /// <summary>Once all that was sent is written.</summary>
    void CloseInput();

    /// <summary>Waits for output or the root's exit, and passes the output on. Returns whether anything happened.</summary>
    bool Await(TimeSpan time, CancellationToken cancellation = default);

    /// <summary>Gives a family that is still at work a moment to clean up, as mpirun must to free its shared memory.</summary>
    void AskToEnd(TimeSpan patience);

    void Kill();
}
