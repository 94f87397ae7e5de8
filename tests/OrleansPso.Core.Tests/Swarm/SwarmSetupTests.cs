using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class SwarmSetupTests
{
    [Theory]
    [InlineData(Method.Classic, 3, 20, null)]
    [InlineData(Method.Original, 3, 20, 0.2)]
    [InlineData(Method.Adaptive, 3, 25, 0.2)]
    [InlineData(Method.AdaptiveNeighborhood, 3, 30, null)]
    [InlineData(Method.AdaptiveNeighborhood, 11, 100, null)]
    [InlineData(Method.Spso2011, 3, 40, null)]
    public void A_method_brings_its_defaults(Method method, int dimensions, int particles, double? maxVelocity)
    {
        var setup = Setup(new() { Method = method }, Box(dimensions));

        Assert.Equal((particles, maxVelocity), (setup.Particles, setup.Settings.MaxVelocity));
    }

    [Fact]
    public void A_single_setting_overrides_the_method_and_leaves_the_rest()
    {
        var setup = Setup(new() { Method = Method.Adaptive, Inertia = 0.25 });
        var adapted = new StepParameters { Adapted = [0.8, 2, 1.75] };

        Assert.Equal((0.25, 1.75), (setup.Settings.Inertia.Weight(State(0, [0, 0], 0), 1, adapted, setup.Seed), setup.Settings.Social.Weight(adapted)));
    }

    [Fact]
    public void Nonsense_is_refused_with_its_key_and_reason()
    {
        AssertRefused(Classic with { Particles = 0 }, "swarm.particles", "from 1 to 100000, but is 0");
        AssertRefused(Classic with { Particles = 100_001 }, "swarm.particles", "but is 100001");
        AssertRefused(Classic with { Particles = 4, Topology = Topology.Ring(4) }, "swarm.topology", "at most 3");
        AssertRefused(Classic with { Topology = Topology.Random(20) }, "swarm.topology", "20 neighbors");
        AssertRefused(Classic with { MaxVelocity = 0 }, "swarm.max_velocity", "above 0");
        AssertRefused(Classic with { TimeStep = double.NaN }, "swarm.time_step", "but is NaN");
        AssertRefused(Classic with { Boundary = (Boundary)9 }, "swarm.boundary", "clamp, reflect, periodic, discard");
        AssertRefused(Classic with { Flocking = new() { Cohesion = -1 } }, "swarm.flocking.cohesion", "but is -1");
        AssertRefused(Classic with { Particles = 1, Flocking = new() { Cohesion = 1 } }, "swarm.flocking", "needs neighbors");
        AssertRefused(Classic with { Inertia = Inertia.Linear() }, "swarm.inertia", "needs stop.evaluations", new() { Target = 0 });
        AssertRefused(Classic with { Social = LearningFactor.Linear(1, 2) }, "swarm.social", "schedule", new() { Time = TimeSpan.FromHours(1) });
        AssertRefused(new() { Method = Method.Constriction, Cognitive = 1.95 }, "swarm.cognitive", "above 4, but is 1.95 + 2.05");
        AssertRefused(new() { Method = Method.FullyInformed, Social = LearningFactor.Linear(3, 1) }, "swarm.social", "2.05 + 1");
        AssertRefused(new() { Method = Method.Spso2011, Randomness = Randomness.PerParticle }, "swarm.randomness", "hypersphere");
        AssertRefused(Classic, "stop.evaluations", "at least 1", new() { Evaluations = 0 });
        AssertRefused(Classic, "stop.stall.tolerance", "but is -1", new() { Stall = new(5, -1) });
        Assert.Contains("at most 2000 with 10000 dimensions", Refusal(() => Setup(Classic with { Particles = 2001 }, Box(10_000))));
        Assert.Contains("(0.9) is above max (0.4)", Refusal(() => Inertia.Fitness(0.9, 0.4)));
        Assert.Contains("from 0 to 100", Refusal(() => LearningFactor.Constant(-1)));
        Assert.Contains("above 0", Refusal(() => Topology.Radius(0)));
        Assert.Contains("outside its bounds", Refusal(() => new Optimizer(Box(1), new() { Starts = [[6]] })));
    }

    [Fact]
    public void Every_part_is_in_the_catalog_and_can_be_made_from_its_defaults()
    {
        var made = Make(PartCatalog.Topologies).Concat(Make(PartCatalog.Inertias)).Concat(Make(PartCatalog.SocialFactors));
        var declared = typeof(Topology).Assembly.GetTypes().Where(type => type.GetMember("Kind", System.Reflection.BindingFlags.Public | System.Reflection.BindingFlags.Static).Length > 0);

        Assert.Equal(declared.Select(type => type.Name).Order(), made.Order());

        static IEnumerable<string> Make<T>(IEnumerable<PartKind<T>> kinds) =>
            kinds.Select(kind => kind.Create([.. kind.Parameters.Select(parameter => parameter.Default ?? 1)])!.GetType().Name);
    }

    [Fact]
    public void Feasibility_comes_first_when_points_are_compared()
    {
        Fitness[] bestFirst = [new(-1, 0), new(5, 0), new(-9, 0.5), new(-8, 0.5), new(-99, 7), Fitness.Rejected(0.1), Fitness.Rejected(2), Fitness.Failed];

        Assert.All(bestFirst.Index(), one => Assert.All(bestFirst.Index(), other => Assert.Equal(one.Index < other.Index, one.Item.IsBetterThan(other.Item))));
    }

    private static string Refusal(Func<object> make) => Assert.Throws<ArgumentException>(make).Message;

    private static void AssertRefused(SwarmOptions swarm, string key, string reason, StopOptions? stop = null)
    {
        var refusal = Assert.Throws<ArgumentException>(() => Setup(swarm, stop: stop));

        Assert.Equal(key, Setting.KeyOf(refusal));
        Assert.Contains(reason, refusal.Message);
    }
}
