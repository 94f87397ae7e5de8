using OrleansPso.Core.Serialization;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

// What every store promises about commits and the journal.
public abstract partial class RunStoreContract
{
    [Fact]
    public async Task Every_bit_of_every_number_comes_back()
    {
        var random = new Random(1);
        double[] special = [0, -0.0, double.NaN, double.PositiveInfinity, double.Epsilon, double.MinValue, 0.1 + 0.2];
        double Number() => random.Next(3) == 0 ? special[random.Next(special.Length)] : BitConverter.Int64BitsToDouble(random.NextInt64() << 1);
        double[] Numbers() => [.. Enumerable.Range(0, random.Next(40)).Select(_ => Number())];
        var entries = Enumerable.Range(1, 300).Select(i => Samples.Entry(i, random.NextInt64(), random.Next(), Numbers()) with
        {
            Evaluation = new(TrialState.Ok + (i % 3), Number(), Number(), i % 2 == 0 ? Numbers() : null, i % 5 == 0 ? "{}" : null, "", "/kept"),
            Seconds = Number(),
        }).ToArray();
        var progress = new RunProgress
        {
            Evaluations = long.MaxValue,
            Failed = 2,
            Iterations = 3,
            ElapsedSeconds = 0.1 + 0.2,
            Slots = 4,
            BusySlots = 5,
            Waiting = 6,
            Notices = ["a", "b"],
        };
        var run = await Store.CreateRunAsync();

        await Store.CommitAsync(run.Id, 0, new RunCommit(entries, progress with { Best = entries[7], LastFailure = entries[8] }));

        var journal = await Store.ReadResultsAsync(run.Id, 0, 1000);
        Assert.All(entries, (entry, i) => Samples.AssertSame(entry, journal[i]));
        var stored = (await Store.GetAsync(run.Id))!.Progress;
        Samples.AssertSame(entries[7], stored.Best);
        Samples.AssertSame(entries[8], stored.LastFailure);
        Assert.Equivalent(progress, stored with { Best = null, LastFailure = null }, strict: true);
    }

    [Fact]
    public async Task Binary_noise_in_a_programs_output_does_not_break_a_commit()
    {
        const string Noise = "a\0b\ud800c😀";
        var entry = Samples.Entry(1) with { Evaluation = Evaluation.Failure(Noise) };
        var run = await Store.CreateRunAsync();

        await Store.CommitAsync(
            run.Id, 0, new RunCommit([entry], new RunProgress { LastFailure = entry, Notices = [Noise] }, Ending: new(RunStatus.Failed, null, Noise)));

        var stored = (await Store.GetAsync(run.Id))!;
        Assert.Equal("a\0b\uFFFDc😀", (await Store.ReadResultsAsync(run.Id, 0, 1))[0].Evaluation.Error);
        Assert.Equal("a\0b\uFFFDc😀", stored.Progress.Notices[0]);
        Assert.Equal("a\uFFFDb\uFFFDc😀", stored.Error);
    }

    [Fact]
    public async Task A_commit_can_be_repeated_after_a_lost_reply_even_the_last()
    {
        var run = await Store.CreateRunAsync();
        var first = Samples.Commit(1, 2);
        var last = Samples.Commit(3, 4) with { Ending = new(RunStatus.Finished, "target", null) };

        foreach (var commit in (RunCommit[])[first, first, last, last, first])
        {
            await Store.CommitAsync(run.Id, 0, commit);
        }

        var stored = (await Store.GetAsync(run.Id))!;
        Assert.Equal([1L, 2, 3, 4], await Store.SequencesAsync(run));
        Assert.Equal((RunStatus.Finished, "target", 4), (stored.Status, stored.StopReason, stored.Progress.Evaluations));
        Assert.Equivalent(last.Checkpoint, await Store.ReadCheckpointAsync(run.Id), strict: true);
    }

    [Fact]
    public async Task A_commit_without_a_checkpoint_or_without_entries_leaves_the_other_alone()
    {
        var run = await Store.CreateRunAsync();
        await Store.CommitAsync(run.Id, 0, Samples.Commit(1, 2));

        await Store.CommitAsync(run.Id, 0, Samples.Commit(3, 5) with { Checkpoint = null });
        Assert.Equal(2, (await Store.ReadCheckpointAsync(run.Id))!.Sequence);
        await Store.CommitAsync(run.Id, 0, new RunCommit([], new RunProgress { Evaluations = 5 }, new Checkpoint(2, [new("other", 3, [9, 9])])));

        Assert.Equal("0909", Convert.ToHexString((await Store.ReadCheckpointAsync(run.Id))!.Sections.Single().State));
        Assert.Equal([3L, 4], (await Store.ReadResultsAsync(run.Id, afterNumber: 2, limit: 2)).Select(entry => entry.Sequence));
    }

    [Fact]
    public async Task Results_are_paged_by_their_own_numbers_among_events_of_every_kind()
    {
        var (run, random, events, results) = (await Store.CreateRunAsync(), new Random(4), new List<JournalEvent>(), new List<JournalEntry>());
        for (var position = 1; position <= 120; position++)
        {
            events.Add(random.Next(5) switch
            {
                0 => new SwarmResized(position, position, results.Count, position),
                1 => new FailureRetracted(position, position, results.Count, Position: 0, IsReplaced: false),
                2 => new ResultImported(position, position, results.Count, "older", Samples.Entry(1)),
                _ => Samples.Entry(position, iteration: 1 + results.Count) with { Number = results.Count + 1 },
            });
            results.AddRange(events[^1..].OfType<JournalEntry>());
        }

        await Store.CommitAsync(run.Id, 0, new(events, RunProgress.Empty));

        Assert.Equal(EventCodec.Encode(events[50..]), EventCodec.Encode(await Store.ReadEventsAsync(run.Id, 50, 100)));
        Assert.Equal(results.Select(result => result.Sequence), await Store.ReadByIterationAsync(run.Id).Select(result => result.Sequence).ToListAsync());
        Assert.Equal(results.Count, await Store.ReadLastIterationAsync(run.Id));
        Assert.Empty(await Store.ReadResultsAsync(run.Id, long.MaxValue, 3));
        for (var skipped = 0; skipped <= results.Count; skipped++)
        {
            Assert.Equal(results.Skip(skipped).Take(3).Select(result => result.Sequence), (await Store.ReadResultsAsync(run.Id, skipped, 3)).Select(result => result.Sequence));
        }
    }

    [Fact]
    public async Task A_checkpoint_replaces_every_section_of_the_last()
    {
        var run = await Store.CreateRunAsync();
        Checkpoint[] checkpoints = [new(1, [new("a", 1, [1]), new("b", 2, []), new("b", 2, [3])]), new(2, [new("c", 1, [4])])];

        foreach (var checkpoint in checkpoints)
        {
            await Store.CommitAsync(run.Id, 0, new([], RunProgress.Empty, checkpoint));
            var stored = (await Store.ReadCheckpointAsync(run.Id))!;
            Assert.Equal(checkpoint.Sections.Select(Describe), stored.Sections.Select(Describe));
        }

        static string Describe(Snapshot section) => $"{section.Name} {section.Version} {Convert.ToHexString(section.State)}";
    }

    [Fact]
    public async Task An_export_is_ordered_across_pages_and_ignores_what_is_committed_meanwhile()
    {
        var places = Enumerable.Range(0, 2500).Select(i => (Iteration: 1L + (i / 7), Particle: i % 7)).ToArray();
        var shuffled = places.ToArray();
        new Random(2).Shuffle(shuffled);
        var run = await Store.CreateRunAsync();
        await Store.CommitAsync(run.Id, 0, new([.. shuffled.Select((at, i) => Samples.Entry(i + 1, at.Iteration, at.Particle))], RunProgress.Empty));

        var exported = new List<(long, int)>();
        await foreach (var entry in Store.ReadByIterationAsync(run.Id))
        {
            exported.Add((entry.Iteration, entry.Particle));
            if (exported.Count == 1)
            {
                await Store.CommitAsync(run.Id, 0, new([Samples.Entry(2501, iteration: 200, particle: 99)], RunProgress.Empty));
            }
        }

        Assert.Equal(places, exported);
    }

    [Fact]
    public async Task An_export_fails_rather_than_ends_when_its_run_is_deleted()
    {
        var run = await Store.CreateRunAsync();
        await Store.CommitAsync(run.Id, 0, Samples.Commit(1, 5));
        await using var export = Store.ReadByIterationAsync(run.Id).GetAsyncEnumerator();
        Assert.True(await export.MoveNextAsync());

        await Store.DeleteAsync(run.Id);

        await Assert.ThrowsAsync<StoreException>(async () => await export.MoveNextAsync());
    }

    [Fact]
    public async Task Points_are_found_in_their_own_run_up_to_a_sequence()
    {
        var (run, other) = (await Store.CreateRunAsync(), await Store.CreateRunAsync("other"));
        await Store.CommitAsync(run.Id, 0, Samples.Commit(1, 1500));
        await Store.CommitAsync(other.Id, 0, Samples.Commit(1, 10));
        double[][] evenPointsTwice = [.. Enumerable.Range(0, 2000).Select(i => Samples.Entry(2 * (1 + (i % 1000))).Point)];

        var found = await Store.FindPointsAsync(run.Id, evenPointsTwice, upToSequence: 1200);

        Assert.Equal(Enumerable.Range(1, 600).Select(i => 2L * i), found.Select(entry => entry.Sequence));
        Assert.Empty(await Store.FindPointsAsync(run.Id, [], 1200));
    }

    [Fact]
    public async Task Runs_that_commit_at_once_through_two_connections_lose_nothing()
    {
        await using var other = await OpenAsync();

        var journals = await Task.WhenAll(Enumerable.Range(0, 6).Select(async i =>
        {
            var store = i % 2 == 0 ? Store : other;
            var run = await store.CreateRunAsync($"run{i}");
            for (var sequence = 1; sequence <= 10; sequence++)
            {
                await store.CommitAsync(run.Id, 0, Samples.Commit(sequence, sequence));
            }

            return await store.SequencesAsync(run);
        }));

        Assert.All(journals, journal => Assert.Equal(Enumerable.Range(1, 10).Select(i => (long)i), journal));
    }

    [Fact]
    public async Task A_retracted_failure_is_no_result_and_an_imported_one_is_only_found_by_its_point()
    {
        JournalEntry Result(long position) => Samples.Entry(position, particle: (int)position) with { Number = position - 1 };
        var run = await Store.CreateAsync(new RunRecord { Name = "run" }, Samples.Problem, [new ResultImported(1, 1, 0, "older", Result(1))]);
        await Store.CommitAsync(run.Id, 0, new([Result(2), Result(3), Result(4)], new()));

        await Store.CommitAsync(run.Id, 0, new([new FailureRetracted(5, 5, 3, 2, IsReplaced: false), new FailureRetracted(6, 5, 3, 3, IsReplaced: true)], new()));

        Assert.Equal([4], await Store.SequencesAsync(run));
        Assert.Equal([4], (await Store.ReadResultsAsync(run.Id, 2, 10)).Select(entry => entry.Sequence));
        Assert.Equal([4], await Store.ReadByIterationAsync(run.Id).Select(entry => entry.Sequence).ToListAsync());
        Assert.Equal([1, 3, 4, 5, 6], (await Store.ReadEventsAsync(run.Id, 0, 10)).Select(happened => happened.Sequence));
        Assert.Equal([1, 4], (await Store.FindPointsAsync(run.Id, [.. Enumerable.Range(1, 4).Select(position => Result(position).Point)], 6)).Select(entry => entry.Sequence));
    }
}
