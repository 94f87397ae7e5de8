using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.TestFunctions;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class SearchAllocatorTests
{
    private static readonly Variable[] Mixed = [Variable.Real("x", -4, 6).Array(2), Variable.Choice("c", 3)];

    [Theory]
    [InlineData(SwarmMode.Sync, 5)]
    [InlineData(SwarmMode.Async, 5)]
    [InlineData(SwarmMode.Sync, 20)]
    [InlineData(SwarmMode.Async, 20)]
    public void A_run_that_loses_searches_and_coordinators_equals_the_unbroken_one(SwarmMode mode, int particles)
    {
        var setup = Setup(new() { Method = Method.Guided, Mode = mode, Particles = particles }, Mixed, new() { Evaluations = 1500 });
        var (pauses, calls) = (0, 0);

        var unbroken = new WiredSwarm(setup, Dips, 1500).Run();
        var broken = new WiredSwarm(setup, Dips, 1500) { LosesNeighborhood = () => ++calls % 5 == 0 }.Run(run => _ = ++pauses % 23 == 0 ? run.Restore(1500) : run);

        Assert.Superset(new HashSet<string> { "cma-es", "swarm", "trust-region" }, unbroken.Requests.Select(request => request.Neighborhood.Kind).ToHashSet());
        Assert.Equal(unbroken.History, broken.History);
        Assert.Equal(unbroken.Requests, broken.Requests);
    }

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void So_does_one_that_must_first_find_where_anything_works(SwarmMode mode)
    {
        var setup = Setup(new() { Method = Method.Guided, Mode = mode, Particles = 6 }, Box(3), new() { Evaluations = 900, Failures = 900 });
        var (pauses, calls) = (0, 0);

        var unbroken = new WiredSwarm(setup, Corner, 900).Run();
        var broken = new WiredSwarm(setup, Corner, 900) { LosesNeighborhood = () => ++calls % 3 == 0 }.Run(run => _ = ++pauses % 17 == 0 ? run.Restore(900) : run);

        Assert.Superset(new HashSet<string> { "sampling", "cma-es", "trust-region" }, unbroken.Requests.Select(request => request.Neighborhood.Kind).ToHashSet());
        Assert.Equal(unbroken.History, broken.History);

        static double Corner(ReadOnlySpan<double> x) => x[0] > 3 && x[1] > 3 ? Bowl(x) : double.NaN;
    }

    [Fact]
    public void Every_particle_has_a_search_and_none_has_too_few_to_be_of_use()
    {
        foreach (var dimensions in new[] { 1, 2, 5, 10, 100 })
        {
            foreach (var particles in Enumerable.Range(1, 700).Append(100_000))
            {
                var quotas = Quotas.For(particles, Layout.Of(new SearchSpace(Box(dimensions))), new());

                Assert.Equal(particles, quotas.Sum());
                Assert.Equal(quotas.OrderDescending(), quotas);
                Assert.InRange(quotas[^1], Math.Min(particles, 2), particles);
            }
        }
    }

    [Fact]
    public void A_best_goes_round_the_ring_and_its_search_gets_the_most_particles_once_the_opening_is_over()
    {
        var setup = Setup(new() { Method = Method.Guided, Particles = 48 }, Box(2));
        var allocator = setup.CreateAllocator(new());
        allocator.Resize(48);
        allocator.Hear(0, Found(5));
        Assert.True(allocator.Open.Count() >= 5);

        allocator.Hear(2, Found(1));
        Assert.Equal([1, 1, 5], new[] { 1, 3, 4 }.Select(HeardBy));
        allocator.Hear(3, Found(9));
        Assert.Equal(1, HeardBy(4));

        Assert.Equal(0, Leader());

        allocator.Hear(0, new() { HasLearned = true, IsFinished = true });
        Assert.Equal(2, Leader());

        int Leader() => Enumerable.Range(0, 48).CountBy(particle => allocator.Allot(particle).Number).MaxBy(search => search.Value).Key;

        static Advice Found(double value) => new() { HasLearned = true, OwnBest = new([0, 0], new(new(value, 0), OutcomeKind.Evaluated)) };

        double HeardBy(int search)
        {
            var briefing = new Briefing { Neighborhood = search };
            allocator.Brief(briefing);
            return briefing.RingBest?.Fitness.Value ?? 5;
        }
    }

    [Fact]
    public void A_result_reaches_every_open_search_and_only_one_as_its_own()
    {
        var allocator = Setup(new() { Method = Method.Guided, Particles = 24 }, Box(2)).CreateAllocator(new());
        var outcome = new Outcome(new(3, 0), OutcomeKind.Evaluated);
        allocator.Resize(24);
        allocator.Hear(0, new() { HasLearned = true, OwnBest = new([0, 0], outcome) });

        allocator.Note(State(7, [1, 2], 3), outcome, allocator.Open.ElementAt(1).Neighborhood);

        Briefing[] briefings = [.. allocator.Open.Select(open => new Briefing { Neighborhood = open.Neighborhood.Number })];
        Array.ForEach(briefings, allocator.Brief);
        Assert.Equal(briefings.Select(briefing => briefing.Neighborhood == 1), briefings.Select(briefing => briefing.Results.Single().IsOwn));
        Assert.Equal(new MoveId(Particle: 7, Iteration: 1), briefings[1].Results[0].Move);
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_run()
    {
        var sizes = new List<int>();
        var setup = Setup(new() { Method = Method.Guided }, Box(5), new() { Evaluations = 2400 });

        new WiredSwarm(setup, BuiltInFunctions.Create("rosenbrock", 5).Evaluate, 2400).Run(run => sizes.Add(run.Coordinator.Save().Sum(section => section.State.Length)));

        Assert.InRange(sizes.Max(), 1, 1.5 * sizes.Take(sizes.Count / 3).Max());
    }

    [Fact]
    public void Searches_of_another_version_start_over_with_a_model_of_the_old_results()
    {
        var setup = Setup(new() { Method = Method.Guided }, Box(2), new() { Evaluations = 18 });

        Assert.InRange(ErrorOneRoundLater(knowsResults: true), 0, ErrorOneRoundLater(knowsResults: false) / 10);

        double ErrorOneRoundLater(bool knowsResults)
        {
            var known = new List<ScoredTrial>();
            var run = new WiredSwarm(setup, Evaluate, 18).Run();
            run.Restore(24, [.. run.Coordinator.Save().Select(section => section.Name == "searches" ? section with { Version = 0 } : section)]);
            Assert.True(run.Coordinator.MustStartOver);

            run.Coordinator.StartOver(new(18, 0, Iterations: 3, LastIteration: 3, LastTrial: 18, knowsResults ? [.. known] : []));
            run.Run();
            Assert.Equal(24, run.Requests.DistinctBy(request => request.Id).DistinctBy(request => (request.Iteration, request.Particle)).Count());
            return known[18..].Min(result => result.Outcome.Fitness.Value);

            double Evaluate(ReadOnlySpan<double> point)
            {
                known.Add(new(default, point.ToArray(), Outcome.Of(new(Bowl(point), 0))));
                return Bowl(point);
            }
        }
    }

    [Fact]
    public void It_says_that_a_topology_has_no_effect() =>
        Assert.Contains("no effect", Setup(new() { Method = Method.Guided, Topology = Topology.Ring() }).Notices.Single(), StringComparison.Ordinal);

    private static double Dips(ReadOnlySpan<double> x) => x[0] > 5 ? double.NaN : 10 + Bowl(x) - Math.Cos(6 * x[0]) - Math.Cos(6 * x[1]);
}
