using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Commands;

/// <summary>One attempt of a command, with its input files in place.</summary>
/// <param name="Spec">The objective.</param>
/// <param name="Steps">They share a directory and an environment.</param>
/// <param name="Stdin">What each is sent.</param>
/// <param name="Results">Where their stdout goes.</param>
/// <param name="Notices">For the user.</param>
internal sealed record PreparedCommand(ObjectiveSpec Spec, List<Invocation> Steps, byte[] Stdin, CommandResults Results, List<string> Notices)
{
    public string Directory => Steps[0].Directory;

    /// <summary>One for each step that has run.</summary>
    public List<Transcript> Transcripts { get; } = [];

    /// <summary>Takes the exit code of the step with this index.</summary>
    public void ThrowIfFailed(int step, int exitCode)
    {
        if (Spec.ExitCodes?.Contains(exitCode) == false)
        {
            throw new EvaluationFailedException($"{(Steps.Count > 1 ? $"Step {step + 1} of the command" : "The command")} exited with {ExitCodes.Describe(exitCode)}.");
        }
    }
}
