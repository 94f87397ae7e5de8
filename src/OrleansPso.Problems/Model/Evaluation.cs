using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;

namespace OrleansPso.Problems.Model;

/// <summary>What came of sending one point to the objective.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Value">With the user's sign; NaN unless the status is Ok.</param>
/// <param name="Violation">How far the constraints over outputs are from being met; 0 when they all are.</param>
/// <param name="Constraints">One residual for each constraint over outputs, where 0 or less is met.</param>
/// <param name="Outputs">The named outputs as a JSON object.</param>
/// <param name="Error">The cause, the command and the end of its stderr.</param>
/// <param name="KeptDirectory">Where its files were left, on the machine that ran it.</param>
internal sealed record Evaluation(
    TrialState Status,
    double Value,
    double Violation,
    double[]? Constraints,
    string? Outputs,
    string? Error,
    string? KeptDirectory)
{
    /// <summary>With the user's signs, where a problem has several goals.</summary>
    public double[]? Goals { get; init; }

    /// <summary>The errors of a fit, where the value is the sum of their squares. Of very many, a sketch.</summary>
    public double[]? Residuals { get; init; }

    /// <summary>A JSON object with each constraint's <c>left</c> and <c>right</c> side, and whether it is <c>met</c>.</summary>
    public string? Sides { get; init; }

    /// <summary>A <see cref="FitChart"/> as JSON, if the problem compares with data and no evaluation on its silo was better.</summary>
    public string? Fit { get; init; }

    /// <summary>What the user should hear of once in a run. Each begins with its topic and a colon. They are not stored.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>Roughly, as it is sent or stored.</summary>
    public long Bytes =>
        (sizeof(double) * (long)((Constraints?.Length ?? 0) + (Residuals?.Length ?? 0))) + (Outputs?.Length ?? 0) + (Error?.Length ?? 0) + (Sides?.Length ?? 0) + (Fit?.Length ?? 0);

    public Fitness FitnessFor(Goal goal) => Status == TrialState.Ok ? Fitness.Of(goal, Value, Violation) : Fitness.Failed;

    public Outcome OutcomeFor(ResultShape shape) => Outcome.Of(FitnessFor(shape.Goals[0]), Constraints, Residuals, Goals is null ? default : shape.WithSigns(Goals));

    public static Evaluation Failure(string error, TrialState status = TrialState.Failed) =>
        new(status, double.NaN, 0, null, null, error, null);
}
