using System.Collections.Concurrent;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Families.Windows;

/// <summary>A child in a job object. Windows can't wait for several anonymous pipes at once, so a thread for each hands its news to the caller's.</summary>
internal sealed class WindowsFamily : IProcessFamily
{
    private const int ReadLength = 32 * 1024;
    private const int MostUndelivered = 8;

    private readonly BlockingCollection<Action> _news = new(MostUndelivered);
    private readonly JobProcess _root;
    private readonly InputPipe _stdin;

    public WindowsFamily(ProgramStart start, StreamDecoder stdout, StreamDecoder stderr)
    {
        (_root, var pipes) = StandardPipes.Connect(HandleInheritability.Inheritable, ends => new JobProcess(start, ends));
        _stdin = new InputPipe(pipes[0]);
        Watch(() => Drain(pipes[1], stdout));
        Watch(() => Drain(pipes[2], stderr));
        Watch(() =>
        {
            var exitCode = _root.AwaitExit();
            _news.Add(() => ExitCode = exitCode);
        });
    }

    public int? ExitCode { get; private set; }

    public void Send(byte[] input) => _stdin.Send(input);

    public void CloseInput() => _stdin.Close();

    public bool Await(TimeSpan time, CancellationToken cancellation = default)
    {
        var happened = _news.TryTake(out var news, (int)Math.Ceiling(time.TotalMilliseconds), cancellation);
        news?.Invoke();
        return happened;
    }

    public void AskToEnd(TimeSpan patience)
    {
        // Windows has no signal for that.
    }

    public void Kill() => _root.KillJob();

    public void Dispose()
    {
        _news.CompleteAdding();
        _stdin.Close();
        _root.KillJob();
    }

    private static void Watch(Action watch) => new Thread(() =>
    {
        try
        {
            watch();
        }
        catch (InvalidOperationException)
        {
            // Nobody takes news any more.
        }
    })
    { IsBackground = true, Name = "Objective output" }.UnsafeStart();

    private void Drain(Stream pipe, StreamDecoder decoder)
    {
        // Only this thread may close the pipe: closing it under a blocked read can hang.
        using (pipe)
        {
            var buffer = new byte[ReadLength];
            try
            {
                while (pipe.Read(buffer) is > 0 and var count)
                {
                    var piece = buffer[..count];
                    _news.Add(() => decoder.Append(piece));
                }
            }
            catch (IOException)
            {
                // A broken pipe is its end.
            }
        }

        _news.Add(decoder.Finish);
    }
}
