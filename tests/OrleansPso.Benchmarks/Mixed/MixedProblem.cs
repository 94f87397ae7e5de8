using OrleansPso.Core.Constraints;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Benchmarks;

/// <summary>A problem to minimize in this process. Each of its <paramref name="Limits"/> is met at or below 0.</summary>
internal sealed record MixedProblem(string Name, Variable[] Variables, Func<double[], double> Objective, params Func<double[], double>[] Limits)
{
    /// <summary>Hides the limits from the swarm until a point has been evaluated, as a simulator's outputs would.</summary>
    public bool LimitsAreOutputs { get; init; }

    /// <summary>The best feasible value that one run finds; infinite if there is none.</summary>
    public double Solve(SwarmOptions options, long evaluations, long seed)
    {
        var limits = new Inequalities(Limits);
        var outputCount = LimitsAreOutputs ? Limits.Length : 0;
        var stop = new StopOptions { Evaluations = evaluations };
        var swarm = new LocalSwarm(
            MethodCatalog.CreateSetup(new SearchSpace(Variables), options, stop, new ResultShape { Constraints = outputCount }, seed, [], LimitsAreOutputs ? null : limits));
        while (swarm.Ask() is { } asked)
        {
            var outputs = LimitsAreOutputs ? Array.ConvertAll(Limits, limit => limit(asked.Point)) : null;
            var fitness = Fitness.Of(Goal.Minimize, Objective(asked.Point), limits.ViolationOf(outputs));
            swarm.Coordinator.Record(asked, Outcome.Of(fitness, outputs));
        }

        var best = swarm.Coordinator.Answer.Results.Record;
        return best.IsFeasible ? best.Value : double.PositiveInfinity;
    }

    private sealed class Inequalities(Func<double[], double>[] limits) : IPointConstraints
    {
        public int Count => limits.Length;

        public bool IsEquality(int i) => false;

        public double Tolerance(int i) => 0;

        public void Measure(ReadOnlySpan<double> point, Span<double> residuals)
        {
            var values = point.ToArray();
            for (var i = 0; i < limits.Length; i++)
            {
                residuals[i] = limits[i](values);
            }
        }
    }
}
