using OrleansPso.Problems;

namespace OrleansPso.Server;

internal static class EvaluationFitness
{
    public static Fitness FitnessFor(this Evaluation evaluation, Goal goal) =>
        evaluation.Status == EvaluationStatus.Ok ? Fitness.Of(goal, evaluation.Value, evaluation.Violation) : Fitness.Failed;
}
