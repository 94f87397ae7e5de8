using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class PlacementTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(25)]
    [InlineData(333)]
    public void A_latin_hypercube_has_one_particle_in_each_stratum(int particles)
    {
        var swarm = Place(Classic with { Particles = particles, Initialization = Initialization.LatinHypercube }, Box(4, 0, particles));
        var strata = Enumerable.Range(0, 4).Select(d => swarm.Select(state => (int)state.Point[d]).ToArray()).ToArray();

        Assert.All(strata, column => Assert.Equal(Enumerable.Range(0, particles), column.Order()));
        if (particles > 100)
        {
            Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(strata[0].Select(s => (double)s), strata[1].Select(s => (double)s)), -0.2, 0.2);
        }
    }

    [Fact]
    public void First_velocities_take_both_signs_and_respect_the_limit()
    {
        var velocities = Place(new() { Method = Method.Original, Particles = 1000 }, Box(1, 100, 110)).Select(state => state.Velocity[0]).ToArray();

        Assert.InRange(velocities.Count(velocity => velocity < 0), 440, 560);
        Assert.Equal(2, velocities.Max(Math.Abs));
    }

    [Fact]
    public void The_ends_of_an_integer_are_as_likely_as_its_middle()
    {
        var counts = Place(Classic with { Particles = 4000 }, [Variable.Integer("n", 0, 3)]).CountBy(state => state.Point[0]).ToDictionary();

        Assert.Equal([0, 1, 2, 3], counts.Keys.Order());
        Assert.All(counts.Values, count => Assert.InRange(count, 900, 1100));
    }

    [Fact]
    public void An_optimum_given_as_the_only_start_is_returned_exactly()
    {
        foreach (var method in AllMethods)
        {
            var options = Options(100) with { Swarm = new() { Method = method }, Starts = [[4700, 0.1]] };

            var (result, _) = Run([Variable.Log("r", 100, 1e6), Variable.Real("x", -5, 5)], options, x => Math.Abs(x[0] - 4700) + Math.Abs(x[1] - 0.1));

            Assert.Equal([4700, 0.1], result.Best!.Point);
        }
    }

    [Fact]
    public void Every_start_is_evaluated_however_few_the_particles_and_its_gaps_are_drawn()
    {
        double[][] starts = [.. Enumerable.Range(0, 7).Select(i => new[] { i / 2.0, double.NaN })];

        var (_, history) = Run(Box(2), Options(20) with { Swarm = Classic with { Particles = 3 }, Starts = starts }, Bowl);

        Assert.Equal(starts.Select(start => start[0]), history.Take(7).Select(sample => sample.Point[0]));
        Assert.Equal(7, history.Take(7).Select(sample => sample.Point[1]).Distinct().Count());
    }

    private static ParticleState[] Place(SwarmOptions swarm, Variable[] variables)
    {
        var setup = Setup(swarm, variables);
        return [.. Enumerable.Range(0, setup.Particles).Select(index => new Particle(setup, index, null).Move(default, new() { SwarmSize = setup.Particles }))];
    }
}
