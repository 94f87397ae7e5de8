using OrleansPso.Core.Methods.Adaptive;
using OrleansPso.Core.Methods.Spso2011;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class AdaptationTests
{
    [Theory]
    [InlineData(0, 1.8, 1.8, 0.4, 1.85, 1.85)]
    [InlineData(0.3, 1.8, 1.8, 0.592555, 1.85, 1.75)]
    [InlineData(0.6, 1.8, 1.8, 0.760339, 1.9, 1.7)]
    [InlineData(1, 1.8, 1.8, 0.899758, 1.7, 1.9)]
    [InlineData(0, 2.5, 2.45, 0.4, 2, 2)]
    [InlineData(1, 1.5, 2.0, 0.899758, 1.5, 2.1)]
    public void Adaptive_coefficients_follow_the_evolutionary_state(double f, double c1, double c2, double w, double nextC1, double nextC2)
    {
        double[] adapted = [0, c1, c2];

        SpreadAdaptation.Adapt(adapted, f, delta: 0.1);

        AssertClose([w, nextC1, nextC2], adapted, 1e-5);
    }

    [Theory]
    [InlineData(0, 0.25)] // The bests are at 0, 1 and 5, so their distances to the others sum to 6, 5 and 9.
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void The_evolutionary_factor_places_the_best_among_the_personal_bests(int best, double f)
    {
        var (adaptation, parameters) = Start(new() { Method = Method.Adaptive, Particles = 3 });
        ParticleState[] swarm = [.. new[] { 0.0, 1, 5 }.Select((at, index) => State(index, [9, 9], index == best ? 0 : 1, best: [at, 0]))];

        adaptation.EndIteration(parameters, swarm, improved: true);

        Assert.Equal(1 / (1 + (1.5 * Math.Exp(-2.6 * f))), parameters.Adapted[SpreadAdaptation.Inertia], 1e-12);
        Assert.Equal(best, parameters.Adapted[SpreadAdaptation.Elite]);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.125, 1.211103)] // 4 − 10·(1 − √(0.25 + 0.75·0.6²))
    [InlineData(0.5, 4)]
    [InlineData(1, 10)]
    public void A_polynomial_mutation_spans_the_bounds(double draw, double expected) =>
        Assert.Equal(expected, ElitistRule.Mutate(4, lower: 0, upper: 10, index: 1, draw), 1e-6);

    [Fact]
    public void The_elite_changes_about_one_variable_of_its_best_and_never_none()
    {
        var setup = Setup(new() { Method = Method.Adaptive }, [.. Box(10), Variable.Fixed("fixed", 0)]);
        var changes = Enumerable.Range(1, 1000).Select(iteration =>
        {
            var state = State(0, [.. Enumerable.Repeat(3.0, 10), 0], 1, best: new double[11]);
            state.Iteration = iteration;
            new Particle(setup, state).Move(new(new double[11]), new() { Adapted = [0, 0, 0, 0] });
            return state.Position.Count(value => value != 0);
        }).ToArray();

        Assert.Equal(1, changes.Min());
        Assert.Equal(1 + Math.Pow(0.9, 10), changes.Average(), 0.1);
    }

    [Fact]
    public void Neighborhoods_grow_during_a_stall_and_the_inertia_follows_its_length()
    {
        var (adaptation, parameters) = Start(new() { Method = Method.AdaptiveNeighborhood });
        var steps = "--------+++++++".Select(step =>
        {
            adaptation.EndIteration(parameters, new ParticleState[20], improved: step == '+');
            return (Neighbors: parameters.Adapted[1], Inertia: parameters.Adapted[0]);
        }).ToArray();

        Assert.Equal([10, 15, 20, 20, 20, 20, 20, 20, 5, 5, 5, 5, 5, 5, 5], steps.Select(step => step.Neighbors));
        Assert.Equal([1.1, 0.55, 0.275, 0.275, 0.275, 0.275, 0.275, 0.55], steps[7..].Select(step => step.Inertia));
    }

    [Fact]
    public void An_adaptive_neighborhood_is_of_others_only()
    {
        var neighborhood = Block(Setup(new() { Method = Method.AdaptiveNeighborhood, Particles = 3 }));

        Assert.Equal(1, neighborhood.Ask([.. Enumerable.Range(0, 3).Select(index => State(index, [0, 0], index))], new() { Adapted = [0, 3] }).Leader);
    }

    [Fact]
    public void Spso2011_redraws_its_links_only_after_an_iteration_without_gain()
    {
        var (adaptation, parameters) = Start(new() { Method = Method.Spso2011 });
        parameters.Iteration = 7;

        adaptation.EndIteration(parameters, [], improved: true);
        Assert.Equal(0, parameters.Adapted[LastingLinks.Drawn]);
        adaptation.EndIteration(parameters, [], improved: false);
        Assert.Equal(7, parameters.Adapted[LastingLinks.Drawn]);
    }

    private static (Adaptation Adaptation, StepParameters Parameters) Start(SwarmOptions swarm)
    {
        var setup = Setup(swarm);
        var adaptation = setup.CreateAdaptation()!;
        return (adaptation, new() { Adapted = adaptation.Start(setup.Particles) });
    }
}
