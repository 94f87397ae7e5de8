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
        var draws = Enumerable.Range(1, 500).Select(drawn => Heard(new LastingLinks(), 40, 4, parameters: new() { LinksDrawn = drawn })).ToArray();

        Assert.Equal(draws[0], Heard(new LastingLinks(), 40, 4, parameters: new() { LinksDrawn = 1, Iteration = 9 }));
        Assert.Equal(1 + (39 * (1 - Math.Pow(39 / 40.0, 3))), draws.Average(heard => heard.Length), 0.25);
    }

    [Fact]
    public void The_leader_is_the_best_neighbor_and_ties_go_to_the_lower_number()
    {
        foreach (var topology in new[] { Topology.Global, Topology.Ring(4) })
        {
            var neighborhood = new Neighborhood(Setup(Classic with { Topology = topology, Particles = 5 }), 0);
            Array.ForEach([4, 3, 2, 1, 0], index => neighborhood.Update(State(index, [index, 0], index is 1 or 3 ? 1 : 5)));
            Assert.Equal([1, 0], neighborhood.GuideFor(2, new()).Best);

            // A restart makes a particle give up its best.
            neighborhood.Update(State(1, [9, 9], 7));
            Assert.Equal([3, 0], neighborhood.GuideFor(2, new()).Best);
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
        var neighborhood = new Neighborhood(Setup(Classic with { Particles = 3, Flocking = flocking }), 0);
        neighborhood.Update(State(0, [1, 1], 1, velocity: [1, 0]));
        neighborhood.Update(State(1, [2, 1], 1, velocity: [0, 4]));
        neighborhood.Update(State(2, [6, 9], 1, velocity: [4, 0]));

        AssertClose([x, y], neighborhood.GuideFor(0, new()).Steering);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(100)]
    [InlineData(1000)]
    public void Each_particle_reports_to_a_few_districts_however_large_the_swarm(int particles)
    {
        foreach (var topology in Topologies)
        {
            var setup = Setup(Classic with { Topology = topology, Particles = particles });
            var byMember = Enumerable.Range(0, particles).SelectMany(p => Neighborhood.ListenersOf(setup, p).Select(district => (district, p))).ToArray();
            var byDistrict = Enumerable.Range(0, Neighborhood.DistrictCount(setup)).SelectMany(d => Neighborhood.MembersOf(setup, d).Select(p => (d, p)));

            Assert.Equal(byDistrict, byMember.Order());
            Assert.InRange(byMember.Length, particles, 4 * particles);
        }
    }

    /// <summary>Whose bests a particle hears of. Each best here holds its owner's number.</summary>
    private static int[] Heard(Topology topology, int particles, int particle, Variable[]? space = null, double[][]? positions = null, StepParameters? parameters = null)
    {
        var setup = Setup(new() { Method = Method.FullyInformed, Topology = topology, Particles = particles }, space);
        var district = Neighborhood.DistrictOf(setup, particle);
        var neighborhood = new Neighborhood(setup, district);
        foreach (var member in Neighborhood.MembersOf(setup, district))
        {
            neighborhood.Update(State(member, positions?[member] ?? [0, 0], 1, best: [0, member]));
        }

        return [.. neighborhood.GuideFor(particle, parameters ?? new()).AllBests.Select(best => (int)best[1]).Order()];
    }
}
