using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class CoordinatorTests
{
    private static readonly NeighborhoodId Anywhere = new(0, "global");

    [Fact]
    public void A_point_in_flight_is_not_offered_again_and_answers_its_twins()
    {
        var coordinator = Admitted(SwarmMode.Sync, [1, 2, 1, 1]);

        Assert.Equal([0, 1], Requests(coordinator));
        coordinator.ForgetCache();
        coordinator.Record(coordinator.Trials.OfParticle(1)!, Outcome.Of(new(20, 0)));
        Assert.False(coordinator.HasWave);
        coordinator.Record(coordinator.Trials.OfParticle(0)!, Outcome.Of(new(10, 0), [-1]));

        Assert.Equal([0, 1, 2, 3], coordinator.TakeWave().ToArray());
        Assert.Equal(new Outcome(new(10, 0), OutcomeKind.Cached), coordinator.OutcomeOf(2));
        Assert.Equal(coordinator.OutcomeOf(2), coordinator.OutcomeOf(3));
        Assert.Equal(2, coordinator.Evaluations);
    }

    [Fact]
    public void Only_points_that_need_an_evaluation_get_a_number()
    {
        var coordinator = Admitted(SwarmMode.Sync, [1, 1, 2, 1, 3]);

        Assert.Equal([new(1, 1, 0), new(2, 1, 2), new TrialId(3, 1, 4)], coordinator.Trials.InOrder().Select(trial => trial.Id));
    }

    [Fact]
    public void A_trial_from_outside_counts_answers_its_twins_and_survives_a_checkpoint()
    {
        var setup = Setup(Classic with { Particles = 2 }, Box(1));
        var before = new Coordinator(setup, evaluationLimit: 9);
        before.Resize(2);
        before.StartOver(new(Evaluations: 4, Failed: 0, Iterations: 2, LastIteration: 3, LastTrial: 4, Known: []) { Unfinished = [new(new(6, 3, 1), [2])] });
        before.Moved(State(0, [2], 0), Anywhere);
        before.Moved(State(1, [3], 0), Anywhere);
        before.Admit();

        var coordinator = Coordinator.Restore(setup, before.Save(), evaluationLimit: 9);
        var outside = coordinator.TakeTrial()!;
        Assert.Equal((6, 7), (outside.Number, coordinator.TakeTrial()!.Number));
        coordinator.Record(outside, Outcome.Of(new(5, 0)));

        Assert.Equal(new Outcome(new(5, 0), OutcomeKind.Cached), coordinator.OutcomeOf(0));
        Assert.Equal((5, 6), (coordinator.Evaluations, coordinator.Answer.Best!.Id.Number));
    }

    [Fact]
    public void Without_the_cache_a_repeated_point_is_evaluated_again() =>
        Assert.Equal([0, 1, 2], Requests(Admitted(SwarmMode.Sync, [1, 1, 1], cache: false)));

    [Fact]
    public void In_async_mode_a_particle_moves_on_as_soon_as_its_own_result_is_in()
    {
        var coordinator = Admitted(SwarmMode.Async, [1, 2, 3]);
        Requests(coordinator);

        coordinator.Record(coordinator.Trials.OfParticle(1)!, Outcome.Of(new(5, 0)));
        Assert.Equal([1], coordinator.TakeWave().ToArray());
        coordinator.Accepted(coordinator.Particles[1]!);
        coordinator.Advance();

        Assert.Equal([1], coordinator.Movers.ToArray());
        Assert.Equal(1, coordinator.Parameters.Iteration);
    }

    [Fact]
    public void A_particle_that_keeps_repeating_itself_waits_for_a_real_result()
    {
        var coordinator = Admitted(SwarmMode.Async, [1, 2]);
        Requests(coordinator);
        coordinator.Record(coordinator.Trials.OfParticle(1)!, Outcome.Of(new(5, 0)));

        var waves = 0;
        for (; coordinator.HasWave && waves < 100; waves++)
        {
            coordinator.TakeWave();
            var repeater = State(1, [2], 5);
            repeater.Repeats = waves;
            coordinator.Accepted(repeater);
            coordinator.Advance();
            coordinator.Moved(repeater, Anywhere);
            coordinator.Admit();
        }

        Assert.Equal(4, waves);
        coordinator.Record(coordinator.Trials.OfParticle(0)!, Outcome.Of(new(6, 0)));
        Assert.Equal([0, 1], coordinator.TakeWave().ToArray());
    }

    [Fact]
    public void Requests_that_are_out_count_against_the_limit()
    {
        var coordinator = Admitted(SwarmMode.Sync, [1, 2, 3, 4], limit: 2);

        Assert.Equal([0, 1], Requests(coordinator));
        coordinator.Record(coordinator.Trials.OfParticle(0)!, Outcome.Of(new(1, 0)));
        Assert.Null(coordinator.Stopped);
        coordinator.Record(coordinator.Trials.OfParticle(1)!, Outcome.Of(new(1, 0)));
        Assert.Equal((StopReason.Evaluations, 2, 1), (coordinator.Stopped, coordinator.Evaluations, coordinator.Iterations));
    }

    [Fact]
    public void A_result_counts_once()
    {
        var coordinator = Admitted(SwarmMode.Sync, [1, 2]);
        Requests(coordinator);
        var trial = coordinator.Trials.OfParticle(0)!;
        coordinator.Record(trial, Outcome.Of(new(1, 0)));

        Assert.Throws<InvalidOperationException>(() => coordinator.Record(trial, Outcome.Of(new(0, 0))));
        Assert.Equal((1, 1), (coordinator.Evaluations, coordinator.Answer.Best!.Fitness.Value));
    }

    [Fact]
    public void A_tie_for_the_best_goes_to_the_lower_particle_in_any_order()
    {
        var coordinator = Admitted(SwarmMode.Sync, [1, 2, 3]);
        Requests(coordinator);
        Array.ForEach([2, 0, 1], particle => coordinator.Record(coordinator.Trials.OfParticle(particle)!, Outcome.Of(new(7, 0))));

        Assert.Equal([1], coordinator.Answer.Best!.Point);
    }

    [Fact]
    public void The_cache_agrees_with_a_dictionary_as_it_grows()
    {
        var (table, expected, random) = (new FingerprintTable<int>(1), new Dictionary<Fingerprint, int>(), new Random(1));
        for (var step = 0; step < 20_000; step++)
        {
            // Keys that differ only in their high half meet in the same slots.
            var key = Fingerprint.Of([random.Next(3000)]) with { High = (ulong)random.Next(3) };
            var entry = table.FindOrAdd(key, out var added);

            Assert.Equal((expected.TryAdd(key, expected.Count), expected[key]), (added, entry));
        }
    }

    [Fact]
    public void Fingerprints_are_those_that_journals_have_stored()
    {
        // XXH128 of no bytes, from the algorithm's reference tests; then the bytes of the double 1.
        Assert.Equal(new Fingerprint(0x99AA06D3014798D8, 0x6001C324468D497F), Fingerprint.Of([]));
        var one = Fingerprint.Of([1.0]);
        Assert.Equal(System.IO.Hashing.XxHash128.HashToUInt128([0, 0, 0, 0, 0, 0, 0xF0, 0x3F]), new UInt128(one.High, one.Low));
    }

    private static Coordinator Admitted(SwarmMode mode, double[] points, bool cache = true, long? limit = null)
    {
        var coordinator = new Coordinator(Setup(Classic with { Mode = mode, Particles = points.Length }, Box(1), cache: cache), limit);
        coordinator.Resize(points.Length);
        foreach (var particle in coordinator.Movers)
        {
            coordinator.Moved(State(particle, [points[particle]], 0), Anywhere);
        }

        coordinator.Admit();
        return coordinator;
    }

    private static List<int> Requests(Coordinator coordinator)
    {
        var requests = new List<int>();
        while (coordinator.TakeTrial() is { } trial)
        {
            requests.Add(trial.Id.Particle);
        }

        return requests;
    }
}
