using OrleansPso.Problems.Execution.Output;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Drains one of a child's pipes into sinks, on a thread of its own.</summary>
internal sealed class OutputPump
{
    private readonly Lock _gate = new();
    private readonly Thread _thread;
    private ITextSink[] _sinks;

    public OutputPump(Stream pipe, params ITextSink[] sinks)
    {
        _sinks = sinks;
        _thread = new Thread(() => Drain(pipe)) { IsBackground = true, Name = "Objective output" };
        _thread.Start();
    }

    /// <summary>Waits until every writer has closed the pipe. Slices are counted, so that time spent suspended is not.</summary>
    public bool AwaitEnd(int slices) => Enumerable.Range(0, slices).Any(_ => _thread.Join(Deadline.Slice));

    /// <summary>From here on the sinks are the caller's, even if a process out of reach still holds the pipe.</summary>
    public void Detach()
    {
        lock (_gate)
        {
            _sinks = [];
        }
    }

    private void Drain(Stream pipe)
    {
        // Only this thread may close the pipe: closing it under a blocked read can hang.
        using (pipe)
        {
            try
            {
                StreamDecoder.Read(pipe, Deliver);
            }
            catch (IOException)
            {
                // A broken pipe is its end.
            }
        }
    }

    private void Deliver(ReadOnlySpan<char> text)
    {
        lock (_gate)
        {
            foreach (var sink in _sinks)
            {
                sink.Append(text);
            }
        }
    }
}
