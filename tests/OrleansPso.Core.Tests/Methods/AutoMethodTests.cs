using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class AutoMethodTests
{
    [Fact]
    public void Numeric_variables_get_guided_also_beside_choices()
    {
        AssertChoice(Method.Guided, "saves evaluations", Setup(new(), Box(100)));
        AssertChoice(Method.Guided, "saves evaluations", Setup(new() { Particles = 512, Mode = SwarmMode.Async }, [Variable.Integer("n", 0, 9), Variable.Choice("c", 3)]));
    }

    [Fact]
    public void Where_the_model_cannot_help_it_falls_back_and_says_why()
    {
        AssertChoice(Method.Classic, "permutation 'tour'", Setup(new(), [Variable.Real("x", 0, 1), Variable.Permutation("tour", 5)]));
        AssertChoice(Method.Classic, "needs a numeric variable", Setup(new(), [Variable.Boolean("b").Array(8), Variable.Fixed("x", 2)]));
        AssertChoice(Method.Classic, "there are 101", Setup(new(), Box(101)));
        AssertChoice(Method.Classic, "2000 particles", Setup(new() { Particles = 2001 }));
    }

    [Fact]
    public void Classic_settings_give_the_very_run_that_classic_would()
    {
        var swarm = new SwarmOptions { Topology = Topology.Ring(), Inertia = 0.6 };

        AssertChoice(Method.Classic, "topology, inertia", Setup(swarm));
        Assert.Equal(History(swarm with { Method = Method.Classic }), History(swarm));

        static string[] History(SwarmOptions swarm) => Run(Box(2), Options(100) with { Swarm = swarm }, Bowl).History.Lines();
    }

    private static void AssertChoice(Method method, string reason, SwarmSetup setup)
    {
        Assert.Equal(method, setup.Method);
        Assert.Contains(reason, Assert.Single(setup.Notices), StringComparison.Ordinal);
    }
}
