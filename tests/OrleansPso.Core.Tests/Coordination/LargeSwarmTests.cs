using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>Swarms whose states, sent whole, would be over twice the size that any message or section may have.</summary>
public sealed class LargeSwarmTests
{
    private const int MostBytes = 40_000_000;

    [Theory]
    [InlineData(Method.Classic, 100_000, 40)]
    [InlineData(Method.FullyInformed, 100_000, 30)]
    public void No_message_and_no_section_grows_with_the_swarm(Method method, int dimensions, int particles)
    {
        Needs.SlowTests();
        var swarm = new SwarmOptions { Method = method, Particles = particles, Topology = Topology.Nearest(12) };
        var setup = Setup(swarm, [Variable.Log("x", 0.1, 10).Array(dimensions)], new() { Evaluations = particles + 1 });

        var run = new WiredSwarm(setup, point => point[0], particles + 1).Run();
        var sections = run.Coordinator.Save();

        Assert.InRange(run.LargestMessage, 1, MostBytes);
        Assert.InRange(sections.Max(section => section.State.Length), 1, MostBytes);
        Assert.InRange(sections.Sum(section => section.State.Length), 2 * MostBytes, int.MaxValue);
    }
}
