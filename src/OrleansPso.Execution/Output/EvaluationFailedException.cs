using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Output;

/// <summary>One attempt gave nothing usable; the message says why. It never leaves the objective's host.</summary>
internal sealed class EvaluationFailedException(string cause, EvaluationStatus status = EvaluationStatus.Failed) : Exception(cause)
{
    public EvaluationStatus Status => status;
}
