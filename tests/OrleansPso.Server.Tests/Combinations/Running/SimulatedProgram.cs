using System.Text.Json.Nodes;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>The user's program in one run, with a log of what it returned. The product's own scorer reads its outputs.</summary>
internal sealed class SimulatedProgram(ProblemDraw draw, Problem problem)
{
    private readonly Scorer _scorer = new(problem);
    private readonly Dictionary<LaunchRequest, ProgramCall> _latest = [];

    public List<ProgramCall> Log { get; } = [];

    /// <summary>Once the user has mended it, half of the points that would fail work.</summary>
    public bool IsMended { get; set; }

    public bool HasFailed => Log.Exists(call => call.Outputs is null);

    public bool HasRetried => Log.Where(call => call.MustCount).GroupBy(call => call.Request.Trial).Any(calls => calls.First().Outputs is null && calls.Last().Outputs is not null);

    public void Launch(LaunchRequest request)
    {
        var variables = NamedNumbers.Of(problem.Variables.ToJson(request.Point));
        var active = NamedNumbers.Of(variables.Where(each => draw.Variables.Find(variable => variable.Name == each.Key)!.IsActive(variables)));
        var call = new ProgramCall(request, variables, active.Key, Compute(request, variables, active.Key));
        _latest[request] = call;
        Log.Add(call);
    }

    public Evaluation Finish(LaunchRequest request)
    {
        if (_latest[request].Outputs is not { } outputs)
        {
            return Evaluation.Failure("diverged");
        }

        var printed = new JsonObject(outputs.Select(output => KeyValuePair.Create(output.Key, (JsonNode?)ToJson(output.Value))));
        return _scorer.Score(request.Point, Answer.Of(printed));
    }

    public void CutOff(long trial) => Log.FindLast(call => call.Request.Key == trial)?.IsCutOff = true;

    private static JsonNode ToJson(double[] numbers) => numbers is [var only] ? JsonValue.Create(only) : new JsonArray([.. numbers.Select(number => JsonValue.Create(number))]);

    private NamedNumbers? Compute(LaunchRequest request, NamedNumbers variables, string point)
    {
        if (draw.Outage.Contains(Log.Count))
        {
            return null;
        }

        // PSO_SEED goes by the move.
        var random = Seeded.Random(draw.IgnoresSeed ? $"{problem.Setup.Seed} {problem.Stop.Evaluations} launch {Log.Count}" : $"{problem.Setup.Seed} {request.Iteration} {request.Particle}");
        double[] shares = [.. draw.Variables.SelectMany(variable => variables[variable.Name].Select(variable.Share))];
        var fails = draw.Failures.Exists(failure => failure(shares, random));
        if (fails && !(IsMended && Seeded.Random(point).Chance(0.5)))
        {
            return null;
        }

        return NamedNumbers.Of(draw.Outputs.Select(output => KeyValuePair.Create(output.Key, Array.ConvertAll(output.Value(shares), AddNoise))));

        double AddNoise(double exact) => exact + (draw.Noise * random.Normal());
    }
}
