using OrleansPso.Core.Results;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Commands;

/// <summary>Runs each step as a child of this process.</summary>
internal sealed class LocalCommands(WorkDirectory work) : ICommandHost
{
    public (string Path, bool IsAdopted) Open(TrialId id, double[] point) => (work.CreateScratch(), false);

    public void Run(PreparedCommand command, CancellationToken cancellation)
    {
        var deadline = new Deadline(command.Spec.Timeout, cancellation);
        foreach (var (index, step) in command.Steps.Index())
        {
            using var child = new ChildProcess(step, command.Results.NextStdout());
            child.Send(command.Stdin);
            child.CloseInput();
            var exitCode = child.AwaitExit(deadline) ? child.Finish() : (int?)null;
            child.End();
            command.Transcripts.Add(child.Transcript);
            command.ThrowIfFailed(index, exitCode ?? throw deadline.TimedOut());
        }
    }
}
