using OrleansPso.Core.Methods.Spso2011;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class NeighborhoodTests
{
    [Fact]
    public void Lattices_link_by_number_and_wrap_around()
    {
        Assert.Equal([0, 1, 19], Heard(Topology.Ring(), 20, particle: 0));
        Assert.Equal([5, 6, 7, 8, 9], Heard(Topology.Ring(4), 20, particle: 7));
        Assert.Equal([0, 1, 18, 19], Heard(Topology.Ring(3), 20, particle: 19));
        Assert.Equal([1, 2, 3, 7, 22], Heard(Topology.VonNeumann, 25, particle: 2));
        Assert.Equal([0, 1], Heard(Topology.VonNeumann, 2, particle: 0));
        Assert.Equal([0, 1, 2, 3], Heard(Topology.Global, 4, particle: 2));
    }

    [Fact]
    public void Distances_are_between_present_positions_with_ranges_scaled_to_1()
    {
        Variable[] space = [Variable.Real("narrow", 0, 1), Variable.Real("wide", 0, 1000)];
        double[][] positions = [[0, 0], [0.5, 0], [0, 200], [0.3, 300], [0.2, 0]];

        Assert.Equal([0, 2, 4], Heard(Topology.Nearest(2), 5, 0, space, positions));
        Assert.Equal([0, 2], Heard(Topology.Nearest(1), 5, 0, space, positions));
        Assert.Equal([0, 2, 3, 4], Heard(Topology.Radius(0.45), 5, 0, space, positions));
        Assert.Equal([0], Heard(Topology.Radius(0.1), 5, 0, space, positions));
    }

    [Fact]
    public void Random_neighbors_are_distinct_evenly_drawn_and_redrawn_each_iteration()
    {
        var draws = Enumerable.Range(1, 900).Select(iteration => Heard(Topology.Random(3), 10, 4, parameters: new() { Iteration = iteration })).ToArray();

        Assert.All(draws, heard => Assert.Equal((4, true), (heard.Distinct().Count(), heard.Contains(4))));
        Assert.All(draws.SelectMany(heard => heard).Where(other => other != 4).CountBy(other => other), count => Assert.InRange(count.Value, 250, 350));
    }

    [Fact]
    public void Spso2011_links_last_until_they_are_redrawn_and_average_three()
    {
        var draws = Enumerable.Range(1, 500).Select(drawn => Heard(new LastingLinks(), 40, 4, parameters: new() { Adapted = [drawn] })).ToArray();

        Assert.Equal(draws[0], Heard(new LastingLinks(), 40, 4, parameters: new() { Adapted = [1], Iteration = 9 }));
        Assert.Equal(1 + (39 * (1 - Math.Pow(39 / 40.0, 3))), draws.Average(heard => heard.Length), 0.25);
    }

    [Fact]
    public void The_leader_is_the_best_neighbor_and_ties_go_to_the_lower_number()
    {
        foreach (var topology in new[] { Topology.Global, Topology.Ring(4) })
        {
            var neighborhood = Block(Setup(Classic with { Topology = topology, Particles = 5 }));
            Assert.Equal([1, 0], neighborhood.Ask([.. new[] { 2, 4, 3, 1, 0 }.Select(index => State(index, [index, 0], index is 1 or 3 ? 1 : 5))]).Position!);

            // A restart makes a particle give up its best.
            Assert.Equal([3, 0], neighborhood.Ask([State(2, [2, 0], 5), State(1, [9, 9], 7)]).Position!);
        }
    }

    [Theory]
    [InlineData(1, 0, 0, -1, 0)] // Only the first is close.
    [InlineData(0, 1, 0, 1, 2)]
    [InlineData(0, 0, 1, 3, 4)]
    [InlineData(2, 0.5, 0.25, -0.75, 2)]
    public void Flocking_steers_away_from_the_close_and_with_and_toward_all(double separation, double alignment, double cohesion, double x, double y)
    {
        var flocking = new Flocking { Separation = separation, Alignment = alignment, Cohesion = cohesion };
        ParticleState[] states = [State(0, [1, 1], 1, velocity: [1, 0]), State(1, [2, 1], 1, velocity: [0, 4]), State(2, [6, 9], 1, velocity: [4, 0])];

        AssertClose([x, y], Block(Setup(Classic with { Particles = 3, Flocking = flocking })).Ask(states).Steering!);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(100)]
    [InlineData(1000)]
    public void Each_particle_reports_to_a_few_blocks_however_large_the_swarm(int particles)
    {
        foreach (var topology in Topologies)
        {
            var blocks = new Blocks(topology, particles, dimensions: 2);
            int[][] members = [.. Enumerable.Range(0, blocks.Count).Select(blocks.MembersOf)];

            Assert.All(Enumerable.Range(0, particles), particle => Assert.Contains(particle, members[blocks.BlockOf(particle)]));
            Assert.InRange(members.Sum(block => block.Length), particles, (topology.NeedsPositions ? 16 : 4) * particles);
        }
    }

    [Theory]
    [InlineData(40, 2, 5)]
    [InlineData(12_000, 30, 16)]
    [InlineData(200, 100_000, 1)]
    public void Nearest_has_a_block_for_every_eight_particles_until_telling_them_all_would_cost_too_much(int particles, int dimensions, int blocks) =>
        Assert.Equal(blocks, new Blocks(Topology.Nearest(), particles, dimensions).Count);

    [Fact]
    public void The_nearest_are_those_that_a_full_sort_gives_ties_included()
    {
        var random = new Random(5);
        for (var round = 0; round < 200; round++)
        {
            var particles = random.Next(2, 40);
            double[][] positions = [.. Enumerable.Range(0, particles).Select(_ => new double[] { random.Next(4), random.Next(4) })];
            var informants = InformantsOf(Setup(Classic with { Particles = particles }), [.. Enumerable.Range(0, particles)], random.Next(particles), positions);
            var count = random.Next(1, particles);

            Assert.Equal(informants.MeasureOthers().ToArray().Order().Take(count), informants.FindNearest(count).ToArray());
        }
    }

    /// <summary>Whose bests a particle hears of, within its block.</summary>
    private static int[] Heard(Topology topology, int particles, int particle, Variable[]? space = null, double[][]? positions = null, StepParameters? parameters = null)
    {
        var setup = Setup(Classic with { Topology = topology, Particles = particles }, space);
        var blocks = setup.BlocksOf(particles);
        var informants = InformantsOf(setup, blocks.MembersOf(blocks.BlockOf(particle)), particle, positions);
        topology.Choose(particle, parameters ?? new(), informants);
        return [.. informants.Chosen.ToArray().Select(member => member.Index).Append(particle).Order()];
    }

    private static Informants InformantsOf(SwarmSetup setup, int[] members, int particle, double[][]? positions)
    {
        var table = new MemberTable(members, setup.Space.Dimensions);
        Array.ForEach(members, member => table.Update(State(member, positions?[member] ?? [0, 0], 1)));
        var informants = new Informants(table, setup.Particles, setup.Metric, setup.Seed);
        informants.Begin(table[table.SlotOf(particle)]!);
        return informants;
    }
}
