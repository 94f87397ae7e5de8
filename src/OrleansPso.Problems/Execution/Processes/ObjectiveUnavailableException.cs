using OrleansPso.Problems.Execution.Output;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>This machine can't start the objective at all, so no evaluation took place.</summary>
internal sealed class ObjectiveUnavailableException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static ObjectiveUnavailableException CannotStart(Launch launch, string cause) =>
        new($"Can't start `{Excerpt.Start(launch.CommandLine, 200)}`: {cause.TrimEnd('.')}.");
}
