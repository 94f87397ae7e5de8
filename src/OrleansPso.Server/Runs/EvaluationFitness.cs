using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Runs;

internal static class EvaluationFitness
{
    public static Fitness FitnessFor(this Evaluation evaluation, Goal goal) =>
        evaluation.Status == EvaluationStatus.Ok ? Fitness.Of(goal, evaluation.Value, evaluation.Violation) : Fitness.Failed;
}
