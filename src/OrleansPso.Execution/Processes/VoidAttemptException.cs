namespace OrleansPso.Execution.Processes;

/// <summary>An attempt says nothing about its point, and is to be made again: it died of a signal that was meant for this process, or its job or its exit code was lost.</summary>
internal sealed class VoidAttemptException : Exception;
