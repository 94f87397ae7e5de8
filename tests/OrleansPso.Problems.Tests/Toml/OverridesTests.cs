using OrleansPso.Core.Swarm.Topologies;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class OverridesTests
{
    [Fact]
    public void The_last_override_wins_over_the_file_in_any_letter_case() =>
        Assert.Equal(40, Read(Plane + "[Swarm]\nParticles = 10", "swarm.particles=30", "swarm.particles = 40").Setup.Particles);

    [Theory]
    [InlineData(2, "swarm.topology=ring")]
    [InlineData(2, "swarm.topology=\"ring\"")]
    [InlineData(4, "swarm.topology={ kind = \"ring\", neighbors = 4 }")]
    [InlineData(4, "swarm.topology={kind=ring,neighbors=4}")]
    [InlineData(6, "swarm.topology=ring", "swarm.topology.neighbors=6")]
    [InlineData(6, "swarm.topology.kind=ring", "swarm.topology.neighbors=6")]
    public void A_value_needs_no_quotes(int neighbors, params string[] overrides)
    {
        var topology = Read(Plane, overrides).Setup.Settings.Topology;

        Assert.Equal(neighbors, Assert.IsType<RingTopology>(topology).Neighbors);
    }

    [Fact]
    public void Every_table_can_be_reached()
    {
        var problem = Read(Plane, "goal=maximize", "seed=7", "variables.x.max=9", "variables.y=2", "objective.expression=x*y", "stop.time=10m", "stop.evaluations=1e3", "constraints.c=x <= 1");

        Assert.Equal((Goal.Maximize, 7), (problem.Goal, problem.Setup.Seed));
        Assert.Equal([9, 2], problem.Space.Upper);
        Assert.Equal(6, problem.Objective.Expression!.Evaluate([3, 2]));
        Assert.Equal(new StopOptions { Evaluations = 1000, Time = TimeSpan.FromMinutes(10) }, problem.Stop);
        Assert.Equal(["c"], problem.Constraints.Violated([3, 2]));
    }

    [Fact]
    public void Words_within_quotes_are_left_alone() =>
        Assert.Equal(["sim", "a=b,c]", "true"], Read(Simulated, "objective.command=[sim, \"a=b,c]\", true]").Objective.Steps[0]);

    [Theory]
    [InlineData("swarm.partciles=30", "did you mean 'particles'?")]
    [InlineData("swam.particles=30", "did you mean 'swarm'?")]
    [InlineData("particles=30", "it belongs in [swarm]")]
    [InlineData("swarm.particles=many", "whole number")]
    [InlineData("swarm.particles", "expected KEY=VALUE")]
    [InlineData("swarm..particles=3", "expected a key")]
    [InlineData("swarm.topology={kind=", "not valid TOML")]
    [InlineData("swarm.time_step=-1", "must be above 0")]
    [InlineData("swarm.inertia=0,7", "a number or one of")]
    public void An_error_names_the_override(string assignment, string cause) => AssertRefused(() => Read(Plane, assignment), $"--set {assignment}", cause);
}
