using System.Text;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Slurm;

/// <summary>How one of a scheduler's programs ended. The exit code is null if it took too long.</summary>
internal sealed record ToolRun(int? ExitCode, string Stdout, string Stderr)
{
    public static ToolRun Of(Invocation invocation, TimeSpan patience, CancellationToken cancellation)
    {
        var stdout = new WholeText();
        using var child = new ChildProcess(invocation, stdout);
        child.CloseInput();
        try
        {
            return new(child.AwaitExit(new Deadline(patience, cancellation)) ? child.Finish() : null, stdout.Text.ToString(), child.Transcript.Stderr);
        }
        catch (VoidAttemptException)
        {
            return new(null, "", "");
        }
    }

    private sealed class WholeText : ITextSink
    {
        public StringBuilder Text { get; } = new();

        public void Append(ReadOnlySpan<char> text) => Text.Append(text);
    }
}
