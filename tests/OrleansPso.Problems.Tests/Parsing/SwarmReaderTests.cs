using OrleansPso.Core.Methods;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Topologies;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class SwarmReaderTests
{
    [Fact]
    public void Every_setting_reaches_the_swarm()
    {
        var setup = Read(Plane + """
            [swarm]
            method = "Classic"
            mode = "async"
            particles = 30
            topology = { kind = "nearest", neighbors = 5 }
            inertia = { kind = "linear", end = 0.2 }
            cognitive = "linear"
            social = 0
            boundary = "reflect"
            max-velocity = 0.5
            time_step = 0.25
            randomness = "per_particle"
            init = "Latin Hypercube"
            flocking = { separation = 1, cohesion = 0.5 }
            """).Setup;
        var settings = setup.Settings;

        Assert.Equal((Method.Classic, SwarmMode.Async, 30), (setup.Method, setup.Mode, setup.Particles));
        Assert.Equal(5, Assert.IsType<NearestTopology>(settings.Topology).Neighbors);
        Assert.IsType<LinearInertia>(settings.Inertia);
        Assert.IsType<LinearFactor>(settings.Cognitive);
        Assert.IsType<ConstantFactor>(settings.Social);
        Assert.Equal((Boundary.Reflect, 0.5, 0.25), (settings.Boundary, settings.MaxVelocity, settings.TimeStep));
        Assert.Equal((Randomness.PerParticle, Initialization.LatinHypercube), (settings.Randomness, settings.Initialization));
        Assert.Equal(new Flocking { Separation = 1, Cohesion = 0.5 }, settings.Flocking);
    }

    [Fact]
    public void A_problem_file_flies_the_same_swarm_as_the_typed_options()
    {
        var problem = Read(Plane + """
            [swarm]
            method = "classic"
            topology = { kind = "radius", distance = 0.4 }
            inertia = { kind = "linear", end = 0.2 }
            cognitive = "linear"
            social = { kind = "linear", start = 1 }
            [stop]
            evaluations = 200
            """);
        var options = new SwarmOptions
        {
            Method = Method.Classic,
            Topology = Topology.Radius(0.4),
            Inertia = Inertia.Linear(0.9, 0.2),
            Cognitive = LearningFactor.Linear(2.5, 0.5),
            Social = LearningFactor.Linear(1, 2.5),
        };

        Assert.Equal(MethodCatalog.CreateSetup(problem.Space, options, problem.Stop, problem.Shape, problem.Setup.Seed).VisitedPoints(), problem.Setup.VisitedPoints());
    }

    [Theory]
    [InlineData("sync", "repeats this run")]
    [InlineData("async", "not a whole async run")]
    public void A_drawn_seed_promises_the_same_run_only_in_sync_mode(string mode, string promise) =>
        Assert.Contains(Read($"{Plane}[swarm]\nmode = '{mode}'").Notices, notice => notice.Contains(promise, StringComparison.Ordinal));

    [Theory]
    [InlineData("partciles = 30", "unknown key 'partciles' in swarm; did you mean 'particles'?")]
    [InlineData("evaluations = 30", "it belongs in [stop]")]
    [InlineData("seed = 1", "at the top of the file")]
    [InlineData("particles = 0", "from 1 to 100,000, but is 0")]
    [InlineData("particles = 2.5", "whole number")]
    [InlineData("particles = 1_000_000_000", "from 1 to 100,000")]
    [InlineData("method = \"clasic\"", "did you mean 'classic'?")]
    [InlineData("boundary = \"bounce\"", "one of clamp, reflect, periodic, discard")]
    [InlineData("topology = \"rign\"", "did you mean 'ring'?")]
    [InlineData("topology = { neighbors = 2 }", "swarm.topology.kind is missing")]
    [InlineData("topology = { kind = \"ring\", neighbours = 2 }", "did you mean 'neighbors'?")]
    [InlineData("topology = { kind = \"ring\", neighbors = 5000 }", "asks for 5000 neighbors")]
    [InlineData("topology = \"radius\"", "swarm.topology.distance is missing")]
    [InlineData("inertia = nan", "finite")]
    [InlineData("cognitive = -1", "but is -1")]
    [InlineData("max_velocity = 0", "swarm.max_velocity must be above 0")]
    [InlineData("flocking = { cohesion = -1 }", "swarm.flocking.cohesion must be")]
    public void A_wrong_setting_is_refused_with_its_line(string line, string cause) => AssertRefused(() => Read($"{Plane}[swarm]\n{line}"), "p.toml:7", cause);
}
