using System.Net;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;

namespace OrleansPso.Server.Tests;

public sealed class DispatcherTests
{
    private long _reports;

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

        dispatcher.Forget(Silo(1));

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
    public void A_first_failure_counts_without_a_second_try_once_its_silo_succeeds()
    {
        var dispatcher = WithRequests(4);
        Exchange(dispatcher, Silo(2));
        var requests = Exchange(dispatcher, Silo(1), free: 2);

        Exchange(dispatcher, Silo(1), holding: [requests[1]], results: [Failed(requests[0])]);
        Assert.False(dispatcher.HasFinished);
        Exchange(dispatcher, Silo(1), results: [Ok(requests[1])]);

        Assert.Equal(2, dispatcher.TakeFinished().Count);
        Assert.Equal(2, dispatcher.Waiting);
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

        Assert.Empty(Exchange(dispatcher, Silo(1), free: 1, unavailable: "no such program"));
        Assert.Null(dispatcher.WhyNoSiloCanWork);
        Exchange(dispatcher, Silo(2), unavailable: "no such program");

        Assert.Equal("no such program", dispatcher.WhyNoSiloCanWork);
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
            var silos = Enumerable.Range(0, random.Next(2, 5)).Select(_ => (Running: new List<EvaluationRequest>(), Outbox: new List<SlotResult>())).ToList();
            silos.ForEach(silo => Exchange(dispatcher, Silo(silos.IndexOf(silo))));
            var counted = new List<SlotResult>();
            for (var step = 0; step < 100_000 && counted.Count < count; step++)
            {
                var number = random.Next(silos.Count);
                var (running, outbox) = silos[number];
                if (running.Count > 0 && random.Next(2) == 0)
                {
                    outbox.Add(number == 0 || running[0].Particle % 5 == 0 ? Failed(running[0]) : Ok(running[0]));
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
            Assert.All(counted, result => Assert.Equal(result.Request.Particle % 5 != 0, result.Evaluation.Status == EvaluationStatus.Ok));
            Assert.All(dispatcher.QuarantineNotices, notice => Assert.Contains(":1000 ", notice, StringComparison.Ordinal));
        }
    }

    private static SiloAddress Silo(int number) => SiloAddress.New(IPAddress.Loopback, 1000 + number, 1);

    private static EvaluationRequest RequestOf(int particle) => new(particle + 1, 1, particle, [particle]);

    private static SlotResult Ok(EvaluationRequest request) => new(request, new Evaluation(EvaluationStatus.Ok, 1, 0, null, null, null, null), "", default, 0);

    private static SlotResult Failed(EvaluationRequest request) => new(request, Evaluation.Failure("no licence"), "", default, 0);

    private static Dispatcher WithRequests(int count, int? maxParallel = null)
    {
        var dispatcher = new Dispatcher(maxParallel, isCheap: false);
        dispatcher.Offer([.. Enumerable.Range(0, count).Select(RequestOf)]);
        return dispatcher;
    }

    private EvaluationRequest[] Exchange(Dispatcher dispatcher, SiloAddress silo, int free = 0, EvaluationRequest[]? holding = null, SlotResult[]? results = null, string? unavailable = null)
    {
        var report = new SlotReport(silo, ++_reports, Slots: 2, Share: 2, free, [.. (holding ?? []).Select(request => request.Id)], results ?? [], unavailable);
        dispatcher.Hear(report);
        return [.. dispatcher.HandOut(report).Work.SelectMany(bundle => bundle)];
    }
}
