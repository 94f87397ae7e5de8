using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Processes;

/// <summary>This machine can't start the objective at all, so no evaluation took place.</summary>
internal sealed class ObjectiveUnavailableException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static ObjectiveUnavailableException CannotStart(Invocation invocation, string cause) =>
        new($"Can't start `{Excerpt.Start(invocation.CommandLine, 200)}`: {cause.TrimEnd('.')}.");
}
