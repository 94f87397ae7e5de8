using OrleansPso.Core.Methods;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Guided.Fronts;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>The searches for noisy goals, in a run that confirms nothing.</summary>
public sealed class NoisyFrontTests
{
    private const double Noise = 0.1;

    private static readonly ResultShape Goals = ResultShape.Of(Goal.Minimize, [Goal.Minimize, Goal.Minimize]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_leaders_span_the_true_front_and_are_known_better_than_by_one_draw(int seed)
    {
        var leaders = Swarm(seed, constraints: 0).Run().Coordinator.Allocator.Leaders;

        Assert.InRange(leaders.Count, 8, 64);
        Assert.InRange(leaders.Average(leader => Math.Abs(leader.Outcome.Goals[1] - TrueGoals(leader.Position)[1])), 0, Noise / 2);
        Assert.InRange(leaders.Average(leader => TrueGoals(leader.Position).Sum(Math.Sqrt)), 1, 1.1);
        Assert.InRange(TrueGoals(leaders[0].Position)[0], 0, 2 * Noise);
        Assert.InRange(TrueGoals(leaders[1].Position)[1], 0, 2 * Noise);
    }

    [Fact]
    public void They_are_expected_to_be_feasible_and_survive_restores()
    {
        var pauses = 0;

        var unbroken = Swarm(seed: 1, constraints: 1).Run();
        var broken = Swarm(seed: 1, constraints: 1).Run(run => _ = ++pauses % 7 == 0 ? run.Restore(200) : run);

        var leaders = unbroken.Coordinator.Allocator.Leaders;
        Assert.NotEmpty(leaders);
        Assert.All(leaders, leader => Assert.InRange(leader.Outcome.Constraints.Single(), -1, 0));
        Assert.All(leaders, leader => Assert.InRange(leader.Position[0], 0, 0.5 + Noise));
        Assert.Equal(unbroken.History, broken.History);
        Assert.Equal(leaders.Select(leader => leader.Position), broken.Coordinator.Allocator.Leaders.Select(leader => leader.Position));
    }

    /// <summary>On the front, their square roots add up to 1.</summary>
    private static double[] TrueGoals(double[] x) => [x.Sum(v => Math.Pow(v - 0.25, 2)), x.Sum(v => Math.Pow(v - 0.75, 2))];

    private static WiredSwarm Swarm(int seed, int constraints)
    {
        var method = new GuidedMethod(SearchTable.Rows.With("front", run => new FrontStrategy(run, FrontTuning.UnderNoise)));
        var shape = Goals with { Constraints = constraints };
        var setup = MethodCatalog.CreateSetup(new(Box(4, 0, 1)), new(), new() { Evaluations = 200 }, shape, seed, cache: false, variant: method);
        return new(setup, Bowl, 200)
        {
            Slots = setup.Particles,
            Outcomes = state =>
            {
                var random = setup.RandomFor(state.Id.Particle, state.Id.Iteration, Purpose.Links);
                var goals = Array.ConvertAll(TrueGoals(state.Point), goal => goal + (Noise * random.NextNormal()));
                return shape.OutcomeOf(goals, constraints > 0 ? [state.Point[0] - 0.5 + (Noise * random.NextNormal())] : []);
            },
        };
    }
}
