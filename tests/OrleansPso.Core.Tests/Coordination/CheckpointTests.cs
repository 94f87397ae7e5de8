using OrleansPso.Core.Constraints;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class CheckpointTests
{
    // Few points, some of them infeasible, so that cached, twin, rejected and resting particles are all saved.
    private static readonly Variable[] Grid = [Variable.Integer("n", 0, 7).Array(2), Variable.Choice("c", 4)];

    public static MatrixTheoryData<Method, SwarmMode> EveryMethodAndMode => new(AllMethods, Enum.GetValues<SwarmMode>());

    [Theory]
    [MemberData(nameof(EveryMethodAndMode))]
    public void A_run_restored_at_arbitrary_moments_equals_the_unbroken_one(Method method, SwarmMode mode)
    {
        var swarm = new SwarmOptions { Method = method, Mode = mode, Particles = 11 };
        var stop = new StopOptions { Evaluations = 150 };
        var constraints = new ConstraintList([Constraint.AtMost(x => (x[0] + x[1]) % 3, 1)]);

        AssertUnbroken(Setup(swarm, Box(3), stop));
        AssertUnbroken(MethodCatalog.CreateSetup(new SearchSpace(Grid), swarm, stop, ResultShape.Of(Goal.Maximize), seed: 2, constraints: constraints));
    }

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void Every_topology_and_schedule_is_restored(SwarmMode mode)
    {
        Inertia[] inertias = [Inertia.Linear(), Inertia.Fitness(), Inertia.Random()];
        foreach (var (index, topology) in Topologies.Index())
        {
            var swarm = Classic with
            {
                Mode = mode,
                Particles = 19,
                Topology = topology,
                Inertia = inertias[index % 3],
                Social = LearningFactor.Linear(0.5, 2.5),
                Flocking = index % 2 == 0 ? new() { Separation = 0.1, Alignment = 0.1, Cohesion = 0.1 } : null,
            };
            AssertUnbroken(Setup(swarm, Box(2), new() { Iterations = 8 }));
        }
    }

    [Theory]
    [MemberData(nameof(EveryMethodAndMode))]
    public void Raising_the_limit_gives_exactly_that_many_more(Method method, SwarmMode mode)
    {
        var setup = Setup(new() { Method = method, Mode = mode, Particles = 10 }, Box(3), new() { Evaluations = 73 });
        var run = new WiredSwarm(setup, Bowl, 73).Run();

        Assert.Equal(73, run.Restore(73).Run().History.Count);
        Assert.Equal(123, run.Restore(123).Run().History.Count);
        Assert.Equal(StopReason.Evaluations, run.Coordinator.Stopped);
        if (mode == SwarmMode.Sync)
        {
            Assert.Equal(new WiredSwarm(setup, Bowl, 123).Run().History.Order(), run.History.Order());
        }
    }

    [Theory]
    [InlineData(StopReason.Iterations, SwarmMode.Sync)]
    [InlineData(StopReason.Iterations, SwarmMode.Async)]
    [InlineData(StopReason.Target, SwarmMode.Sync)]
    [InlineData(StopReason.Stall, SwarmMode.Async)]
    public void Asking_for_more_sets_aside_the_criterion_that_was_met(StopReason reason, SwarmMode mode)
    {
        StopOptions stop = reason switch
        {
            StopReason.Iterations => new() { Iterations = 3 },
            StopReason.Target => new() { Target = 1 },
            _ => new() { Stall = new(2, 100) },
        };
        var run = new WiredSwarm(Setup(Classic with { Mode = mode }, stop: stop), Bowl, null).Run();
        var spent = run.History.Count;

        Assert.Equal(reason, run.Restore(null).Coordinator.Stopped);
        Assert.Equal(spent + 50, run.Restore(spent + 50).Run(swarm => swarm.Restore(spent + 50)).History.Count);
    }

    [Fact]
    public void A_run_in_which_everything_failed_gets_fresh_tries_when_restored()
    {
        var mended = false;
        var run = new WiredSwarm(Setup(Classic), x => mended ? Bowl(x) : double.NaN, 400).Run();
        Assert.Equal((StopReason.Failures, 80), (run.Coordinator.Stopped, run.Coordinator.Failed));

        Assert.Equal(160, run.Restore(400).Run().Coordinator.Failed);
        mended = true;
        Assert.Equal(400, run.Restore(400).Run().Coordinator.Evaluations);
        Assert.True(run.Coordinator.Answer.Results.HasSuccess);
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_run()
    {
        var setup = Setup(Classic, stop: new());

        Assert.Equal(BytesAfter(40), BytesAfter(800));

        int BytesAfter(int evaluations) => new WiredSwarm(setup, Bowl, evaluations).Run().Coordinator.Save().Sum(section => section.State.Length);
    }

    [Fact]
    public void A_checkpoint_that_does_not_fit_is_refused()
    {
        var setup = Setup(Classic);
        var saved = new WiredSwarm(setup, Bowl, 30).Run().Coordinator.Save();

        foreach (var section in saved)
        {
            Assert.Contains("damaged", Refusal(setup, [.. saved.Except([section]), section with { State = section.State[..^9] }]));
            Assert.Contains($"'{section.Name}' has version 99", Refusal(setup, [.. saved.Except([section]), section with { Version = 99 }]));
        }

        Assert.Contains("other variables", Refusal(Setup(Classic, Box(3)), saved));

        static string Refusal(SwarmSetup setup, IReadOnlyList<Snapshot> sections) =>
            Assert.Throws<InvalidDataException>(() => Coordinator.Restore(setup, sections, null)).Message;
    }

    private static void AssertUnbroken(SwarmSetup setup)
    {
        var limit = setup.Stop.Evaluations;
        var moments = new Random(3);
        var unbroken = new WiredSwarm(setup, Patchy, limit).Run();
        var broken = new WiredSwarm(setup, Patchy, limit) { LosesNeighborhood = () => moments.Next(7) == 0 }
            .Run(swarm => _ = moments.Next(5) == 0 ? swarm.Restore(limit) : swarm);

        Assert.InRange(unbroken.History.Count, 140, 152);
        Assert.Equal(unbroken.History, broken.History);
        Assert.Equal(unbroken.Coordinator.Answer.Best!.Point, broken.Coordinator.Answer.Best!.Point);
        Assert.Equal(unbroken.Coordinator.Iterations, broken.Coordinator.Iterations);
        if (setup.Mode == SwarmMode.Sync)
        {
            Assert.Equal(InProcess(setup).Order(), unbroken.History.Order());
        }
    }

    private static IEnumerable<string> InProcess(SwarmSetup setup)
    {
        var swarm = new LocalSwarm(setup);
        while (swarm.Ask() is { } state)
        {
            yield return Line(state.Id.Iteration, state.Id.Particle, state.Point);
            swarm.Coordinator.Record(state, Outcome.Of(Fitness.Of(setup.Goal, Patchy(state.Point), 0)));
        }
    }

    private static double Patchy(ReadOnlySpan<double> point) => point[0] > 3 ? double.NaN : Bowl(point);
}
