using OrleansPso.Problems.Execution;

namespace OrleansPso.Problems.Model;

/// <summary>One attempt gave nothing usable; the message says why. It never leaves the <see cref="ObjectiveHost"/>.</summary>
internal sealed class EvaluationFailedException(string cause, EvaluationStatus status = EvaluationStatus.Failed) : Exception(cause)
{
    public EvaluationStatus Status => status;
}
