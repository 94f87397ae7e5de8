using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Tests;

/// <summary>Small problems and states for tests.</summary>
internal static class Swarms
{
    public static IReadOnlyList<Method> AllMethods { get; } = [.. Enum.GetValues<Method>().Where(method => method != Method.Auto)];

    public static IReadOnlyList<Topology> Topologies { get; } =
        [Topology.Global, Topology.Ring(), Topology.Ring(5), Topology.Nearest(3), Topology.Radius(0.4), Topology.Random(), Topology.VonNeumann];

    public static SwarmOptions Classic { get; } = new() { Method = Method.Classic };

    public static Variable[] Box(int dimensions, double min = -5, double max = 5) => [Variable.Real("x", min, max).Array(dimensions)];

    public static SwarmSetup Setup(SwarmOptions swarm, Variable[]? variables = null, StopOptions? stop = null, long seed = 1, bool cache = true) =>
        MethodCatalog.CreateSetup(new SearchSpace(variables ?? Box(2, -10, 10)), swarm, stop ?? new() { Iterations = 101 }, ResultShape.Minimum, seed, cache: cache);

    /// <summary>A classic run of so many evaluations, with its history.</summary>
    public static OptimizerOptions Options(long evaluations) =>
        new() { Seed = 1, Swarm = Classic, Stop = new() { Evaluations = evaluations }, KeepHistory = true };

    /// <summary>Least at (1, 1, …).</summary>
    public static double Bowl(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        foreach (var value in point)
        {
            sum += (value - 1) * (value - 1);
        }

        return sum;
    }

    /// <summary>A particle that has had its first outcome. Its best is where it is, unless given.</summary>
    public static ParticleState State(int index, double[] position, double value, double[]? velocity = null, double[]? best = null) => new()
    {
        Index = index,
        Iteration = 1,
        Position = [.. position],
        Point = [.. position],
        Velocity = velocity ?? new double[position.Length],
        BestPosition = best ?? [.. position],
        BestFitness = new(value, 0),
        Fitness = new(value, 0),
        ReportedBest = new(value, 0),
        ReportedPosition = [.. position],
        ReportedVelocity = velocity ?? new double[position.Length],
    };

    /// <summary>Makes the particle's next move.</summary>
    public static ParticleState Move(this Particle particle, NeighborhoodBest lBest, StepParameters? parameters = null)
    {
        particle.Move(new Mover(particle.State.Index, particle.State.Iteration + 1), parameters ?? new(), lBest);
        return particle.State;
    }

    public static Neighborhood Block(SwarmSetup setup, int block = 0) => setup.OpenNeighborhood(block, TopologyNeighborhood.OriginFor(setup.Particles));

    /// <summary>Tells a neighborhood of these states, and asks it about the first of them.</summary>
    public static NeighborhoodBest Ask(this Neighborhood neighborhood, ParticleState[] states, StepParameters? parameters = null)
    {
        var (briefing, advice) = (new Briefing { IsComplete = true, Parameters = parameters ?? new() }, new Advice());
        briefing.States.AddRange(states);
        briefing.Movers.Add(new(states[0].Index, states[0].Iteration + 1, State: states[0]));
        neighborhood.Consult(briefing, advice);
        return advice.Bests.Single();
    }

    /// <summary>A history as text, in which every bit of every number shows.</summary>
    public static string[] Lines(this IEnumerable<Sample> history) =>
        [.. history.Select(sample => Line(sample.Iteration, sample.Particle, sample.Point))];

    public static string Line(long iteration, int particle, double[] point) =>
        $"{iteration}/{particle}:{string.Join(' ', point.Select(BitConverter.DoubleToInt64Bits))}";

    public static (OptimizerStatus Result, IReadOnlyList<Sample> History) Run(
        Variable[] variables, OptimizerOptions options, Func<ReadOnlySpan<double>, double> objective)
    {
        var optimizer = new Optimizer(variables, options with { KeepHistory = true });
        return (optimizer.Run(objective), optimizer.GetHistory());
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);
}
