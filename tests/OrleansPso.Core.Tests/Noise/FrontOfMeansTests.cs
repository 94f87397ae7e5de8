using MathNet.Numerics.Distributions;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class FrontOfMeansTests
{
    private const double Noise = 0.5;

    [Theory]
    [InlineData(30, SwarmMode.Sync)]
    [InlineData(30, SwarmMode.Async)]
    [InlineData(150, SwarmMode.Sync)]
    public void The_front_is_of_means_whose_intervals_hold(int budget, SwarmMode mode)
    {
        var covered = new List<bool>();
        for (var seed = 0; seed < 12; seed++)
        {
            var optimizer = Run(budget, seed, mode);
            var front = optimizer.GetFront();

            Assert.Contains(optimizer.GetStatus().Best!.Trial, front.Select(member => member.Trial));
            foreach (var member in front)
            {
                var draws = optimizer.GetHistory().Where(sample => sample.Trial >= member.Trial && sample.Point.SequenceEqual(member.Point)).ToList();
                Assert.InRange(draws.Count, 2, budget);
                Assert.All(member.Estimates, estimate => Assert.Equal(draws.Count, estimate.Count));
                Assert.All(member.Goals, (mean, g) => Assert.Equal(draws.Average(draw => draw.Goals[g]), mean, 1e-9));
                Assert.DoesNotContain(front, other => other.Goals[0] < member.Goals[0] && other.Goals[1] > member.Goals[1]);
                covered.AddRange(TrueGoals(member.Point).Zip(member.Estimates, (truth, estimate) => estimate.Lower <= truth && truth <= estimate.Upper));
            }
        }

        Assert.InRange(covered.Count, 48, int.MaxValue);
        Assert.InRange(covered.Average(holds => holds ? 1 : 0), 0.88, 1);
    }

    [Fact]
    public void Each_member_is_shown_to_meet_a_noisy_constraint()
    {
        var members = Enumerable.Range(0, 6).SelectMany(seed => Run(200, seed, SwarmMode.Sync, limit: 0.5).GetFront()).ToList();

        Assert.InRange(members.Count, 12, int.MaxValue);
        Assert.All(members, member => Assert.True(member.IsFeasible));
        Assert.InRange(members.Count(member => member.Point[0] > 0.5), 0, members.Count / 20);
    }

    [Fact]
    public void One_seed_gives_one_front_in_any_order_of_results_and_across_restores()
    {
        var shape = ResultShape.Of(default, [Goal.Minimize, Goal.Maximize]) with { IsNoisy = true };
        var setup = MethodCatalog.CreateSetup(new(Box(2)), new(), new() { Evaluations = 90 }, shape, 1);
        var pauses = 0;

        var calm = new WiredSwarm(setup, Bowl, 90) { Outcomes = Draw, Slots = 1 }.Run();
        var troubled = new WiredSwarm(setup, Bowl, 90) { Outcomes = Draw }.Run(run => _ = ++pauses % 2 == 0 ? run.Restore(90) : run);

        Assert.All(EstimatesOf(calm), estimate => Assert.InRange(estimate.Count, 2, 90));
        Assert.Equal(EstimatesOf(calm), EstimatesOf(troubled));

        Outcome Draw(OpenTrial trial) => shape.OutcomeOf(NoisyGoals(trial.Point, new Random((int)trial.Number)));

        static List<Estimate> EstimatesOf(WiredSwarm run) => [.. run.Coordinator.Answer.Front.Members.SelectMany(run.Coordinator.Answer.EstimatesOf)];
    }

    /// <summary>The second is maximized. The front runs from x = -2 to x = 2, at y = 0.</summary>
    private static double[] TrueGoals(double[] p) => [((p[0] - 2) * (p[0] - 2)) + (p[1] * p[1]), -((p[0] + 2) * (p[0] + 2)) - (p[1] * p[1])];

    private static double[] NoisyGoals(double[] point, Random random) => Array.ConvertAll(TrueGoals(point), goal => Normal.Sample(random, goal, Noise));

    private static Optimizer Run(int budget, int seed, SwarmMode mode, double? limit = null)
    {
        var random = new Random(seed);
        var optimizer = new Optimizer(Box(2, -4, 4), new()
        {
            Seed = seed,
            Noisy = true,
            KeepHistory = true,
            Goals = [Goal.Minimize, Goal.Maximize],
            OutputConstraints = limit is null ? 0 : 1,
            Swarm = new() { Mode = mode },
            Stop = new() { Evaluations = budget },
        });
        optimizer.Run(trial => new TrialResult
        {
            Goals = NoisyGoals(trial.Point, random),
            Constraints = limit is null ? null : [Normal.Sample(random, trial.Point[0] - limit.Value, Noise)],
        });
        return optimizer;
    }
}
