using System.Net;
using Microsoft.Extensions.Time.Testing;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;

namespace OrleansPso.Server.Tests;

public sealed class DispatcherTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly Dictionary<(SiloAddress, LaunchRequest), long> _began = [];
    private long _turn;

    [Fact]
    public void A_result_that_is_sent_twice_counts_once()
    {
        var (dispatcher, silo) = (WithRequests(3), Silo(1));
        var request = Assert.Single(Exchange(dispatcher, silo, free: 1));

        Exchange(dispatcher, silo, results: [Ok(request)]);
        Exchange(dispatcher, silo, results: [Ok(request)]);

        Assert.Single(dispatcher.TakeFinished());
    }

    [Fact]
    public void A_request_whose_reply_was_lost_is_handed_out_again()
    {
        var (dispatcher, silo) = (WithRequests(3), Silo(1));

        Assert.Equal(Exchange(dispatcher, silo, free: 1), Exchange(dispatcher, silo, free: 1));
    }

    [Fact]
    public void What_a_silo_holds_from_an_earlier_coordinator_is_not_handed_out()
    {
        var dispatcher = WithRequests(3);

        Exchange(dispatcher, Silo(1), holding: [RequestOf(0), RequestOf(2)]);

        Assert.Equal(1, Assert.Single(Exchange(dispatcher, Silo(2), free: 3)).Particle);
    }

    [Fact]
    public void A_dead_silos_requests_go_to_another()
    {
        var dispatcher = WithRequests(2);
        Exchange(dispatcher, Silo(1), free: 2);
        Assert.Empty(Exchange(dispatcher, Silo(2), free: 2));

        dispatcher.Forget(dispatcher.Silos.First());

        Assert.Equal([Silo(2)], dispatcher.TakeSilosToWake());
        Assert.Equal(2, Exchange(dispatcher, Silo(2), free: 2).Length);
    }

    [Fact]
    public void Max_parallel_holds_across_silos()
    {
        var dispatcher = WithRequests(10, maxParallel: 3);

        Assert.Equal((2, 1), (Exchange(dispatcher, Silo(1), free: 2).Length, Exchange(dispatcher, Silo(2), free: 2).Length));
    }

    [Fact]
    public void A_surprising_failure_counts_without_a_probe_once_its_silo_succeeds_with_a_later_point()
    {
        var dispatcher = WithRequests(4);
        Exchange(dispatcher, Silo(2));
        var first = Exchange(dispatcher, Silo(1), free: 2);
        var later = Exchange(dispatcher, Silo(1), free: 1, holding: [first[1]], results: [Failed(first[0])]);
        Exchange(dispatcher, Silo(1), holding: later, results: [Ok(first[1])]);
        Assert.Single(dispatcher.TakeFinished());

        Exchange(dispatcher, Silo(1), results: [Ok(later[0])]);

        Assert.Equal(2, dispatcher.TakeFinished().Count);
    }

    [Fact]
    public void A_silo_whose_probe_fails_gives_its_failures_back_and_returns_after_growing_waits()
    {
        var dispatcher = WithRequests(20);
        var next = Exchange(dispatcher, Silo(1), free: 1, results: [Ok(Exchange(dispatcher, Silo(1), free: 1)[0])]);
        while (!next[0].IsProbe)
        {
            next = Exchange(dispatcher, Silo(1), free: 1, results: [Failed(next[0])]);
        }

        List<double> waits = [.. Enumerable.Range(0, 12).Select(_ => SecondsToNextProbe())];
        Assert.Equal((6, "no licence"), (dispatcher.Triage.FalseFailures.Count, dispatcher.Triage.Outage));
        Assert.Equal((1, 60), (waits[0], waits[^1]));
        Assert.Equal(waits.Order(), waits);

        Assert.False(Exchange(dispatcher, Silo(1), free: 1, results: [Ok(next[0])])[0].IsProbe);
        Assert.Null(dispatcher.Triage.Outage);

        double SecondsToNextProbe()
        {
            var since = _time.GetTimestamp();
            for (next = Exchange(dispatcher, Silo(1), free: 1, results: [Failed(next[0])]); next is []; next = Exchange(dispatcher, Silo(1), free: 1))
            {
                _time.Advance(TimeSpan.FromSeconds(0.5));
            }

            return _time.GetElapsedTime(since).TotalSeconds;
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.7)]
    [InlineData(0.95)]
    public void Points_that_really_fail_cost_few_probes(double share)
    {
        var (dispatcher, random, probes) = (WithRequests(2000), new Random(1), 0);
        for (var next = Exchange(dispatcher, Silo(1), free: 1); next is [var request];)
        {
            probes += request.IsProbe ? 1 : 0;
            next = Exchange(dispatcher, Silo(1), free: 1, results: [request.IsProbe || random.NextDouble() > share ? Ok(request) : Failed(request)]);
        }

        Assert.Equal(2000, dispatcher.TakeFinished().Count);
        Assert.InRange(probes, 0, 5);
    }

    [Fact]
    public void With_one_silo_a_failure_counts_at_once()
    {
        var dispatcher = WithRequests(1);

        Exchange(dispatcher, Silo(1), results: [Failed(Exchange(dispatcher, Silo(1), free: 1)[0])]);

        Assert.Single(dispatcher.TakeFinished());
    }

    [Fact]
    public void The_run_cannot_go_on_when_no_silo_has_the_program()
    {
        var dispatcher = WithRequests(2);
        Exchange(dispatcher, Silo(2));

        Assert.Empty(Exchange(dispatcher, Silo(1), free: 1, results: [Missing(Exchange(dispatcher, Silo(1), free: 1)[0])]));
        Assert.Null(dispatcher.WhyNoSiloCanStart);
        Exchange(dispatcher, Silo(2), results: [Missing(Exchange(dispatcher, Silo(2), free: 1)[0])]);

        Assert.Equal("no such program", dispatcher.WhyNoSiloCanStart);

        static SlotResult Missing(LaunchRequest request) => new(request, Evaluation.Failure("no such program"), "", default, 0) { CouldNotStart = true };
    }

    /// <summary>Silo 0 fails everything. Points divisible by 5 fail everywhere. Reports and replies are lost at random.</summary>
    [Fact]
    public void Whatever_is_lost_each_request_gets_its_true_result_once()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var (count, cap) = (random.Next(20, 60), random.Next(1, 8));
            var dispatcher = WithRequests(count, cap);
            var silos = Enumerable.Range(0, random.Next(2, 5)).Select(_ => (Running: new List<LaunchRequest>(), Outbox: new List<SlotResult>())).ToList();
            silos.ForEach(silo => Exchange(dispatcher, Silo(silos.IndexOf(silo))));
            var counted = new List<SlotResult>();
            for (var step = 0; step < 100_000 && counted.Count < count; step++)
            {
                var number = random.Next(silos.Count);
                var (running, outbox) = silos[number];
                if (running.Count > 0 && random.Next(2) == 0)
                {
                    outbox.Add(Stamped(Silo(number), number == 0 || running[0].Particle % 5 == 0 ? Failed(running[0]) : Ok(running[0])));
                    running.RemoveAt(0);
                }

                var work = Exchange(dispatcher, Silo(number), 2 - running.Count, [.. running], [.. outbox]);
                if (random.Next(4) > 0)
                {
                    outbox.Clear();
                    running.AddRange(work);
                }

                Assert.InRange(silos.Sum(silo => silo.Running.Count), 0, cap);
                counted.AddRange(dispatcher.TakeFinished());
            }

            Assert.Equal(Enumerable.Range(0, count), counted.Select(result => result.Request.Particle).Order());
            Assert.All(counted, result => Assert.Equal(result.Request.Particle % 5 != 0, result.Evaluation.Status == TrialState.Ok));
            Assert.All(dispatcher.Silos.Where(silo => silo.Health.State == SiloState.Quarantined), silo => Assert.Equal(Silo(0), silo.Address));
        }
    }

    private static SiloAddress Silo(int number) => SiloAddress.New(IPAddress.Loopback, 1000 + number, 1);

    private static LaunchRequest RequestOf(int particle) => new(particle + 1, 1, particle, [particle]);

    private static SlotResult Ok(LaunchRequest request) => new(request, new Evaluation(TrialState.Ok, 1, 0, null, null, null, null), "", default, 0);

    private static SlotResult Failed(LaunchRequest request) => new(request, Evaluation.Failure("no licence"), "", default, 0);

    private Dispatcher WithRequests(int count, int? maxParallel = null)
    {
        var dispatcher = new Dispatcher(maxParallel, isCheap: false, _time);
        var trials = new TrialTable();
        foreach (var request in Enumerable.Range(0, count).Select(RequestOf))
        {
            trials.ProposeFromOutside(new(request.Id, request.Point));
            trials.Take();
        }

        dispatcher.Offer(dispatcher.Follow(trials));
        return dispatcher;
    }

    private LaunchRequest[] Exchange(Dispatcher dispatcher, SiloAddress silo, int free = 0, LaunchRequest[]? holding = null, SlotResult[]? results = null)
    {
        SlotResult[] stamped = [.. (results ?? []).Select(result => Stamped(silo, result))];
        var report = new SlotReport(silo, ++_turn, Slots: 2, Share: 2, free, [.. (holding ?? []).Select(request => request.Key)], stamped);
        dispatcher.Hear(report);
        LaunchRequest[] work = [.. dispatcher.HandOut(report).Work.SelectMany(bundle => bundle)];
        Array.ForEach(work, request => _began[(silo, request)] = ++_turn);
        return work;
    }

    /// <summary>As its silo's pool would, when it ends.</summary>
    private SlotResult Stamped(SiloAddress silo, SlotResult result) => result.Ended > 0 ? result : result with { Began = _began[(silo, result.Request)], Ended = ++_turn };
}
