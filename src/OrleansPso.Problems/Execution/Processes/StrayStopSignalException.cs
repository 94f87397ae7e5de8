namespace OrleansPso.Problems.Execution.Processes;

/// <summary>A child died of a signal that was meant for this process, so the attempt says nothing about its point.</summary>
internal sealed class StrayStopSignalException : Exception;
