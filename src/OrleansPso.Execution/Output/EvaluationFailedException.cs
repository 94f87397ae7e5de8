using OrleansPso.Core.Trials;

namespace OrleansPso.Execution.Output;

/// <summary>One attempt gave nothing usable; the message says why. It never leaves the objective's host.</summary>
internal sealed class EvaluationFailedException(string cause, TrialState status = TrialState.Failed) : Exception(cause)
{
    public TrialState Status => status;
}
