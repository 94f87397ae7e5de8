using System.ComponentModel;

namespace OrleansPso.Web.Api;

// These only describe, for the OpenAPI document, what the client's writers send. A test keeps the two in step.
internal sealed record RunShape(
    string Run,
    [property: Description("running, interrupted, finished, failed or cancelled")] string Status,
    string? StopReason,
    long Seed,
    string Method,
    long Evaluations,
    long Failed,
    long Iterations,
    [property: Description("Null while nothing has succeeded.")] BestShape? Best,
    string? Error = null,
    [property: Description("The results that it took from earlier runs, if any.")] long? Imported = null,
    [property: Description("Where the files of a command's best evaluation are kept, on the machine of bestSilo.")] string? BestDirectory = null,
    string? BestSilo = null,
    [property: Description("Only with several goals. The best is then its balanced point.")] FrontShape? Front = null);

internal sealed record FrontShape(
    int Size,
    double Hypervolume,
    [property: Description("minimize or maximize, for each goal.")] Dictionary<string, string> Goals,
    [property: Description("The best design for each goal.")] Dictionary<string, ExtremeShape> Extremes);

internal sealed record ExtremeShape(Dictionary<string, object> Variables, Dictionary<string, double> Goals);

internal sealed record EstimateShape(
    int Count,
    [property: Description("Null for a single draw.")] double? Lower,
    double? Upper,
    double Confidence,
    [property: Description("Only with several goals: the interval of each.")] Dictionary<string, IntervalShape>? Goals = null);

internal sealed record IntervalShape(double? Lower, double? Upper);

internal sealed record BestShape(
    [property: Description("The number of its trial, or of the first that it is the mean of.")] long Trial,
    double Value,
    bool Feasible,
    Dictionary<string, object> Variables,
    Dictionary<string, object> Outputs,
    double? Violation = null,
    [property: Description("lower or upper, for each variable that lies on a bound.")] Dictionary<string, string>? OnBounds = null,
    [property: Description("True if it is a result of an earlier run.")] bool? Imported = null,
    Dictionary<string, SidesShape>? Constraints = null,
    [property: Description("Only in a noisy run. The value and the outputs are then means of so many evaluations.")] EstimateShape? Estimate = null);

internal sealed record SidesShape(double? Left, double? Right, bool Met);

internal sealed record EvaluationPageShape(
    EvaluationShape[] Evaluations,
    [property: Description("The value of after for the next page.")] long Next,
    [property: Description("Whether the next page has evaluations already.")] bool More);

internal sealed record EvaluationShape(
    [property: Description("Its number in the run. Imported results have the first numbers.")] long Trial,
    long Iteration,
    int Particle,
    Dictionary<string, object> Variables,
    [property: Description("ok, failed or timeout")] string Status,
    double? Value,
    bool Feasible,
    Dictionary<string, object> Outputs,
    string? Error,
    string Silo,
    DateTimeOffset Started,
    double Seconds,
    Dictionary<string, SidesShape>? Constraints = null);
