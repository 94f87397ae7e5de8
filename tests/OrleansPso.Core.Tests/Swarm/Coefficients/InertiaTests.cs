using OrleansPso.Core.InProcess;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class InertiaTests
{
    [Theory]
    [InlineData(100L, null)]
    [InlineData(null, 5L)]
    [InlineData(100L, 1000L)]
    public void Schedules_reach_their_end_in_the_last_iteration_of_the_tighter_budget(long? evaluations, long? iterations)
    {
        var swarm = new LocalSwarm(Setup(Classic, Box(9), new() { Evaluations = evaluations, Iterations = iterations }));
        var (inertias, factors) = (new List<double>(), new List<double>());
        while (swarm.Ask() is { } state)
        {
            if (state.Id.Particle == 0)
            {
                inertias.Add(Inertia.Linear().Weight(swarm.Coordinator.Particles[0]!, state.Id.Iteration, swarm.Coordinator.Parameters, seed: 1));
                factors.Add(LearningFactor.Linear(0.5, 2.5).Weight(swarm.Coordinator.Parameters));
            }

            swarm.Coordinator.Record(state, Outcome.Of(new(Bowl(state.Point), 0)));
        }

        AssertClose([0.9, 0.775, 0.65, 0.525, 0.4], [.. inertias]);
        AssertClose([0.5, 1, 1.5, 2, 2.5], [.. factors]);
    }

    [Theory]
    [InlineData(Goal.Minimize, new[] { 1, 2, 4, 9, double.NaN }, new[] { 0.4, 0.4 + (0.5 / 3), 0.9, 0.9, 0.9 })]
    [InlineData(Goal.Maximize, new[] { 1.0, 2, 4, 9, 9 }, new[] { 0.9, 0.9, 0.9, 0.4, 0.4 })]
    [InlineData(Goal.Minimize, new[] { 0.1, 0.1, 0.1 }, new[] { 0.4, 0.4, 0.4 })]
    [InlineData(Goal.Minimize, new[] { -1.6e308, 0, 1.6e308, 1.6e308 }, new[] { 0.4, 0.8, 0.9, 0.9 })]
    public void Fitness_inertia_rises_from_the_best_value_to_the_mean(Goal goal, double[] values, double[] expected)
    {
        var swarm = new LocalSwarm(Setup(Classic with { Particles = values.Length }, stop: new() { Iterations = 1 }));
        while (swarm.Ask() is { } state)
        {
            swarm.Coordinator.Record(state, Outcome.Of(Fitness.Of(goal, values[state.Id.Particle], 0)));
        }

        var coordinator = swarm.Coordinator;
        AssertClose(expected, [.. values.Select((_, index) => Inertia.Fitness().Weight(coordinator.Particles[index]!, 2, coordinator.Parameters, seed: 1))]);
    }

    [Fact]
    public void Random_inertia_is_a_uniform_draw_plus_noise()
    {
        var random = new RandomStream(1, 3, 1, Purpose.Inertia);

        Assert.Equal(0.4 + (0.5 * random.NextDouble()) + (0.3 * random.NextNormal()), Inertia.Random().Weight(State(3, [0, 0], 1), 1, new(), seed: 1), 1e-12);
    }
}
