using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class InvariantTests
{
    private static readonly (double Min, double Max)[] Ranges =
        [(-5, 5), (2, 2), (0.001, 0.5), (-1e300, 1e300), (1e-300, 2e-300), (0, double.Epsilon), (1e15, 1e15 + 1), (-7, -6.999)];

    public static TheoryData<Method> EveryMethod => [.. AllMethods];

    [Theory]
    [MemberData(nameof(EveryMethod))]
    public void Any_settings_keep_points_in_bounds_the_best_true_and_the_budget(Method method)
    {
        var ran = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var variables = Enumerable.Range(0, random.Next(1, 12)).Select(index => AnyVariable(random, $"x{index}")).ToArray();
            var bests = new List<double>();
            var options = Options(random.Next(1, 250)) with
            {
                Seed = seed,
                Goal = Pick(random, Goal.Minimize, Goal.Maximize),
                Swarm = AnySettings(random, method),
                Progress = status => bests.AddRange(status.Best is { } best ? [best.Value] : []),
            };
            if (IsAccepted(variables, options))
            {
                ran++;
                AssertInvariants(variables, options, bests);
            }
        }

        Assert.InRange(ran, 15, 60);
    }

    [Theory]
    [InlineData(10_000, 3)]
    [InlineData(20, 1000)]
    public void Large_swarms_and_spaces_make_progress(int particles, int dimensions)
    {
        foreach (var topology in new[] { Topology.Global, Topology.Ring(), Topology.Random() })
        {
            var bests = new List<double>();
            var options = new OptimizerOptions
            {
                Seed = 1,
                Swarm = Classic with { Particles = particles, Topology = topology },
                Stop = new() { Iterations = 8 },
                Progress = status => bests.Add(status.Best!.Value),
            };

            Assert.InRange(new Optimizer(Box(dimensions), options).Run(Bowl).Evaluations, 7.9 * particles, 8 * particles);
            Assert.True(bests[^1] < 0.9 * bests[0], $"{bests[0]} to {bests[^1]}");
        }
    }

    private static void AssertInvariants(Variable[] variables, OptimizerOptions options, List<double> bests)
    {
        var (result, history) = Run(variables, options, Rugged);
        var sign = options.Goal == Goal.Minimize ? 1 : -1;

        Assert.InRange(history.Count, 1, options.Stop.Evaluations!.Value);
        Assert.Equal(history.Count, result.Evaluations);
        Assert.Equal(history.Count, history.DistinctBy(sample => Fingerprint.Of(sample.Point)).Count());
        Assert.Equal(history.Count, history.DistinctBy(sample => (sample.Iteration, sample.Particle)).Count());
        Assert.All(history, sample => Assert.True(sample.Point.Zip(variables).All(pair => pair.First >= pair.Second.Min && pair.First <= pair.Second.Max)));
        Assert.Equal(bests.OrderByDescending(best => sign * best), bests);
        Assert.Equal(history.Where(sample => sample.IsFeasible).MinBy(sample => sign * sample.Value)?.Value, result.Best?.Value);
        Assert.Equal(result.Best?.Value, result.Best is { } best ? Rugged(best.Point) : null);
    }

    private static bool IsAccepted(Variable[] variables, OptimizerOptions options) =>
        Record.Exception(() => new Optimizer(variables, options)) is not ArgumentException refusal || Setting.KeyOf(refusal) is null;

    private static double Rugged(ReadOnlySpan<double> point) => Math.Sin(point[0] * 1e3) > 0.8 ? double.NaN : Math.Sin(point[0]) + Math.Atan(point[^1]);

    private static Variable AnyVariable(Random random, string name) => (random.Next(12), Pick(random, Ranges)) switch
    {
        (0, _) => Variable.Log(name, 1e-3, 1e6),
        (1, _) => Variable.Stepped(name, 0.1, 2, 0.1),
        (2, _) => Variable.Choice(name, 3),
        (_, var (min, max)) => Variable.Real(name, min, max),
    };

    private static SwarmOptions AnySettings(Random random, Method method) => new()
    {
        Method = method,
        Mode = Pick(random, SwarmMode.Sync, SwarmMode.Async),
        Particles = Pick<int?>(random, null, null, 1, 2, 7, 18),
        Topology = Pick<Topology?>(random, [null, null, null, .. Topologies]),
        Inertia = Pick<Inertia?>(random, null, 0, -10, 10, 1.2, Inertia.Linear(), Inertia.Fitness(), Inertia.Random()),
        Cognitive = Pick<LearningFactor?>(random, null, null, 0, 100, LearningFactor.Linear(2.5, 0.5)),
        Social = Pick<LearningFactor?>(random, null, null, 0, 100, LearningFactor.Linear(0.5, 2.5)),
        Boundary = Pick<Boundary?>(random, null, Boundary.Clamp, Boundary.Reflect, Boundary.Periodic, Boundary.Discard),
        MaxVelocity = Pick<double?>(random, null, 1e-6, 0.2, 100),
        TimeStep = Pick<double?>(random, null, null, 0.01, 100),
        Randomness = Pick<Randomness?>(random, null, null, null, Randomness.PerParticle),
        Initialization = Pick<Initialization?>(random, null, Initialization.Uniform, Initialization.LatinHypercube),
        Flocking = Pick<Flocking?>(random, null, null, new() { Separation = 100, Alignment = 0.5, Cohesion = 100 }),
    };

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
