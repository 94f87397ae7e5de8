using OrleansPso.Core.InProcess;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class ElasticSwarmTests
{
    public static TheoryData<Method> EveryMethod => [.. AllMethods];

    [Theory]
    [MemberData(nameof(EveryMethod))]
    public void An_async_swarm_of_no_given_size_keeps_as_many_trials_out_as_the_parallelism(Method method)
    {
        var optimizer = new Optimizer(Box(3), Options(2000) with { Swarm = new() { Method = method, Mode = SwarmMode.Async }, Parallelism = 64, Cache = false });
        var pending = new Queue<Trial>();
        for (var told = 0; told < 500; told++)
        {
            while (optimizer.Ask() is { } asked)
            {
                pending.Enqueue(asked);
            }

            Assert.Equal(64, pending.Count);
            var trial = pending.Dequeue();
            optimizer.Tell(trial, Bowl(trial.Point));
        }
    }

    [Theory]
    [InlineData(SwarmMode.Sync, null, 64, 6)]
    [InlineData(SwarmMode.Async, 9, 64, 9)]
    [InlineData(SwarmMode.Async, null, 2, 6)]
    [InlineData(SwarmMode.Async, null, int.MaxValue, 100_000)]
    public void Otherwise_the_size_is_the_users_or_the_methods_and_within_the_limit(SwarmMode mode, int? particles, int slots, int size) =>
        Assert.Equal(size, new LocalSwarm(Setup(new() { Mode = mode, Particles = particles }, stop: new() { Evaluations = 500 }), slots).Coordinator.Size);

    [Theory]
    [MemberData(nameof(EveryMethod))]
    public void Through_any_changes_of_size_the_budget_holds_nothing_repeats_and_a_restore_changes_nothing(Method method)
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var swarm = new SwarmOptions { Method = method, Mode = SwarmMode.Async, Topology = seed == 0 ? null : Topologies[(seed + (int)method) % Topologies.Count] };
            var setup = Setup(swarm, [Variable.Real("x", -5, 5).Array(2), Variable.Integer("n", 0, 5)], new() { Evaluations = 400 }, seed);
            var faults = new Random(seed);

            var unbroken = Run(setup, () => false);
            var broken = Run(setup, () => faults.Next(9) == 0);

            Assert.Equal(400, unbroken.History.DistinctBy(line => line.Split(':')[1]).Count());
            Assert.Equal(400, unbroken.Requests.DistinctBy(request => request.Id).DistinctBy(request => (request.Iteration, request.Particle)).Count());
            Assert.Contains(unbroken.Requests, request => request.Particle >= setup.Particles);
            Assert.Equal(unbroken.History, broken.History);
        }

        static WiredSwarm Run(SwarmSetup setup, Func<bool> strikes)
        {
            var sizes = new Random((int)setup.Seed);
            return new WiredSwarm(setup, Bowl, 400) { LosesNeighborhood = strikes }.Run(run =>
            {
                if (sizes.Next(25) == 0)
                {
                    run.Coordinator.Resize(setup.SizeFor(sizes.Next(90)));
                }

                _ = strikes() ? run.Restore(400) : run;
            });
        }
    }

    [Fact]
    public void Particles_that_are_shed_finish_their_move_and_make_no_other()
    {
        var run = new WiredSwarm(Setup(new() { Mode = SwarmMode.Async }, Box(3), new() { Evaluations = 300 }), Bowl, 300);
        run.Coordinator.Resize(40);

        run.Run(swarm => swarm.Coordinator.Resize(swarm.History.Count < 100 ? 40 : 6));

        Assert.Equal(Enumerable.Range(1, 200), run.Requests.Select(request => (int)request.Id).Order().Take(200));
        Assert.Contains(run.Requests.Skip(110), request => request.Particle >= 6);
        Assert.All(run.Requests.Skip(150), request => Assert.InRange(request.Particle, 0, 5));
    }

    [Fact]
    public void Start_points_come_first_whatever_the_size()
    {
        double[][] starts = [.. Enumerable.Range(0, 30).Select(i => new[] { i / 10.0, 0 })];
        var optimizer = new Optimizer(Box(2), Options(100) with { Swarm = new() { Mode = SwarmMode.Async }, Parallelism = 32, Starts = starts });

        Assert.Equal(starts, starts.Select(_ => optimizer.Ask()!.Point));
    }

    [Fact]
    public void No_start_point_is_lost_when_the_size_changes()
    {
        double[][] starts = [.. Enumerable.Range(0, 50).Select(i => new[] { i / 10.0, 0 })];
        var setup = MethodCatalog.CreateSetup(new SearchSpace(Box(2)), new() { Mode = SwarmMode.Async }, new() { Evaluations = 90 }, ResultShape.Minimum, 1, starts);
        var (evaluated, pauses) = (new List<double[]>(), 0);

        new WiredSwarm(setup, Evaluate, 90).Run(run => run.Restore(90).Coordinator.Resize(++pauses is > 4 and < 9 ? 20 : 6));

        Assert.All(starts, start => Assert.Contains(start, evaluated));

        double Evaluate(ReadOnlySpan<double> point)
        {
            evaluated.Add(point.ToArray());
            return Bowl(point);
        }
    }

    [Fact]
    public void A_limit_on_iterations_ends_a_run_whose_size_keeps_changing()
    {
        var (run, pauses) = (new WiredSwarm(Setup(Classic with { Mode = SwarmMode.Async }, stop: new() { Iterations = 6 }), Bowl, null), 0);

        run.Run(swarm => swarm.Coordinator.Resize(++pauses % 20 < 10 ? 50 : 20));

        Assert.Equal(StopReason.Iterations, run.Coordinator.Stopped);
    }
}
