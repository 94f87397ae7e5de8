using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>One step of each rule from x = (1, 2), v = (0.5, −1), p = (2, 0), g = (−3, 6), worked out by hand for the numbers it draws.</summary>
public sealed class MoveRuleTests
{
    private static readonly SwarmOptions Round = Classic with { Inertia = 0.5, Cognitive = 1, Social = 2 };

    [Fact]
    public void The_classic_step_pulls_by_differences_and_moves_by_the_new_velocity()
    {
        var random = Draws();
        var (first, second) = (random.NextPair(), random.NextPair());
        double[] velocity = [0.25 + first.First - (8 * first.Second), -0.5 - (2 * second.First) + (8 * second.Second)];

        var moved = Step(Round);

        AssertClose(velocity, moved.Velocity);
        AssertClose([1 + velocity[0], 2 + velocity[1]], moved.Point);
    }

    [Fact]
    public void The_social_term_vanishes_at_the_neighborhood_best() =>
        AssertClose([1.25, 1.5], Step(Round with { Cognitive = 0 }, new NeighborhoodBest([1, 2])).Position);

    [Fact]
    public void Per_particle_randomness_uses_one_pair_for_all_dimensions()
    {
        var (r1, r2) = Draws().NextPair();

        AssertClose([0.25 + r1 - (8 * r2), -0.5 - (2 * r1) + (8 * r2)], Step(Round with { Randomness = Randomness.PerParticle }).Velocity);
    }

    [Theory]
    [InlineData(Method.Classic, null, 0.729844, 1.49618)]
    [InlineData(Method.Original, null, 1, 2)]
    [InlineData(Method.Constriction, null, 0.729844, 1.49618)]
    [InlineData(Method.Constriction, 0.9, 0.656859, 1.49618)]
    public void A_named_method_steps_with_its_coefficients(Method method, double? inertia, double w, double c)
    {
        var (r1, r2) = Draws().NextPair();
        var swarm = new SwarmOptions { Method = method, Inertia = inertia is { } given ? Inertia.Constant(given) : null, MaxVelocity = 1 };

        Assert.Equal((w * 0.5) + (c * r1) - (c * r2 * 4), Step(swarm).Velocity[0], 1e-5);
    }

    [Fact]
    public void The_velocity_is_limited_before_the_time_step_scales_it()
    {
        var moved = Step(Classic with { Inertia = 3, Cognitive = 0, Social = 0, MaxVelocity = 0.1, TimeStep = 0.5 });

        Assert.Equal([1.5, -2], moved.Velocity);
        Assert.Equal([1.75, 1], moved.Position);
    }

    [Fact]
    public void Steering_is_added_to_the_velocity() =>
        Assert.Equal([2.25, 2.5], Step(Round with { Cognitive = 0, Social = 0 }, new NeighborhoodBest([0, 0], Steering: [2, 3])).Velocity);

    [Fact]
    public void A_fully_informed_particle_shares_its_pull_among_all_bests()
    {
        var neighborhood = Block(Setup(new() { Method = Method.FullyInformed, Topology = Topology.Global, Particles = 2 }));
        var guide = neighborhood.Ask([State(0, [1, 2], 5, velocity: [0.5, -1], best: [2, 0]), State(1, [-3, 6], 0)]);
        var random = Draws();
        double[] r = [random.NextDouble(), random.NextDouble(), random.NextDouble(), random.NextDouble()];

        AssertClose(
            [0.729844 * (0.5 + (2.05 * (r[0] - (4 * r[2])))), 0.729844 * (-1 + (2.05 * ((-2 * r[1]) + (4 * r[3]))))],
            Step(new() { Method = Method.FullyInformed }, guide).Velocity,
            1e-5);
    }

    [Theory]
    [InlineData(1, -3, 2)] // G − x = (3·(1, −2) + 3·(−4, 4))/3
    [InlineData(0, 1.5, -3)] // Its own leader: G − x = 3·(1, −2)/2
    public void An_spso2011_step_lands_in_the_hypersphere_around_the_centre_of_gravity(int leader, double toCentreX, double toCentreY)
    {
        var random = Draws();
        var (x, y) = (random.NextNormal(), random.NextNormal());
        var stretch = random.NextDouble() * double.Hypot(toCentreX, toCentreY) / double.Hypot(x, y);
        var swarm = new SwarmOptions { Method = Method.Spso2011, Inertia = 0.5, Cognitive = 3, Social = 3 };

        var moved = Step(swarm, new NeighborhoodBest([-3, 6], Leader: leader));

        AssertClose([0.25 + toCentreX + (stretch * x), -0.5 + toCentreY + (stretch * y)], moved.Velocity);
    }

    [Fact]
    public void The_best_starts_as_none_and_is_compared_with_the_particles_own()
    {
        var particle = new Particle(Setup(Classic), 0, null);
        var guide = new NeighborhoodBest([0, 0]);
        particle.Move(default);
        var bests = new List<(double, bool)>();
        foreach (var value in new[] { 50.0, 60, 40 })
        {
            particle.Move(guide);
            particle.Accept(new Outcome(new(value, 0), OutcomeKind.Evaluated));
            bests.Add((particle.State.BestFitness.Value, particle.State.BestPosition.SequenceEqual(particle.State.Position)));
        }

        Assert.Equal([(50, true), (50, false), (40, true)], bests);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(11)]
    [InlineData(30)]
    public void The_vector_form_of_a_step_gives_the_bits_of_the_formula(int dimensions)
    {
        var values = new Random(dimensions);
        var (x, v, p, g) = (Draw(), Draw(), Draw(), Draw());
        var particle = new Particle(Setup(Round with { MaxVelocity = 0.05 }, Box(dimensions, -10, 10)), State(0, x, 1, [.. v], p));
        var random = Draws();

        particle.Move(new NeighborhoodBest(g));

        for (var d = 0; d < dimensions; d++)
        {
            var (r1, r2) = random.NextPair();
            var velocity = Math.Clamp((0.5 * v[d]) + (r1 * (p[d] - x[d])) + (2 * r2 * (g[d] - x[d])), -1, 1);
            Assert.Equal((velocity, x[d] + velocity), (particle.State.Velocity[d], particle.State.Position[d]));
        }

        double[] Draw() => [.. Enumerable.Range(0, dimensions).Select(_ => (2 * values.NextDouble()) - 1)];
    }

    private static RandomStream Draws() => new(seed: 1, particle: 0, iteration: 2, Purpose.Velocity);

    private static ParticleState Step(SwarmOptions swarm, NeighborhoodBest? guide = null)
    {
        var particle = new Particle(Setup(swarm, Box(2, -10, 10)), State(0, [1, 2], 5, velocity: [0.5, -1], best: [2, 0]));
        particle.Move(guide ?? new NeighborhoodBest([-3, 6], Leader: 1));
        return particle.State;
    }
}
