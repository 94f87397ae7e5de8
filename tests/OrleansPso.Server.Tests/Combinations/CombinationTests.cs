using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

public sealed class CombinationTests
{
    private const int QuickDraws = 24;
    private const int SlowDraws = 300;

    // The product refuses each of these pairs.
    private static readonly string[] RefusedPairs = ["residuals + several goals", "several goals + textbook method", "maximize + residuals"];

    [Fact]
    public async Task A_few_draws_keep_every_promise() => AssertKept(await CheckAsync(Enumerable.Range(0, QuickDraws)));

    [Fact]
    public async Task Hundreds_of_draws_keep_every_promise_and_have_every_feature_and_every_pair_of_the_main_ones()
    {
        Needs.SlowTests();

        var checks = await CheckAsync(Enumerable.Range(QuickDraws, SlowDraws));

        AssertKept(checks);
        Assert.Empty(Feature.All.Except(checks.SelectMany(check => check.Occurred)).Select(feature => feature.Name));
        Assert.Empty(PairsOf(Feature.All).Except(RefusedPairs).Except(checks.SelectMany(check => PairsOf(check.Occurred))));
        Assert.True(checks.Count(check => check.Remarks.Contains(DrawCheck.ComparedWithUnbroken)) > SlowDraws / 20);
    }

    [Fact]
    public async Task An_imported_best_that_fails_in_this_run_is_not_taken_for_an_outage() => AssertKept(await CheckAsync([12847]));

    [Fact]
    public void The_manual_gives_the_reason_for_each_refusal() =>
        Assert.All(Refusal.All, refusal => Assert.Contains(refusal.Passage, File.ReadAllText(Repository.PathOf($"docs/{refusal.Page}"))));

    [Theory]
    [InlineData("given value", "the answer is not a trial that scored so")]
    [InlineData("several goals", "a row of the front is not a trial that scored so")]
    [InlineData("given value, noise", "the answer is not the mean of so many draws at its point")]
    [InlineData("several goals, noise", "a row of the front is not the mean of so many draws at its point")]
    public async Task A_program_that_returned_other_numbers_breaks_a_promise(string features, string promise)
    {
        var broken = await BrokenByAsync(features, run => run.Program.Log.ForEach(call => Shift(call, -1e-6)));

        Assert.Contains(promise, broken);
        Assert.Contains("a row is not what the program returned", broken);
    }

    [Theory]
    [InlineData("given value", "a trial beats the answer")]
    [InlineData("several goals", "the front is not the trials that none dominates")]
    public async Task A_better_result_that_the_run_overlooked_breaks_a_promise(string features, string promise) =>
        Assert.Contains(promise, await BrokenByAsync(features, run => Shift(run.Program.Log.Find(call => call.Request.Trial != run.Summary.Best!.Trial)!, -100)));

    [Fact]
    public async Task A_launch_too_many_breaks_promises()
    {
        var broken = await BrokenByAsync("given value", run => run.Program.Launch(run.Program.Log[0].Request with { Trial = 1000 }));

        Assert.Equal(["the budget does not hold", "a point that had succeeded was launched again", "a result is lost"], broken);
    }

    [Fact]
    public async Task A_program_that_changes_while_the_run_is_stopped_breaks_its_history() =>
        Assert.Contains("the history is not that of an unbroken run", await BrokenByAsync("given value, all killed", run => run.Draw.Noise = 0.01));

    private static void AssertKept(List<DrawCheck> checks)
    {
        var broken = checks.SelectMany(check => check.Broken.Select(promise => $"seed {check.Draw.Seed}: {promise}")).ToList();
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    private static IEnumerable<string> PairsOf(IEnumerable<Feature> features)
    {
        var mains = features.Select(feature => feature.Main).OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        return mains.SelectMany((one, place) => mains.Skip(place + 1).Select(other => $"{one} + {other}"));
    }

    private static void Shift(ProgramCall call, double by)
    {
        foreach (var numbers in call.Outputs!.Values)
        {
            numbers[0] += by;
        }
    }

    /// <summary>Takes the first draw that has these features, and little else.</summary>
    private static async Task<List<string>> BrokenByAsync(string features, Action<DrawnRun> tamper)
    {
        string[] wanted = ["real", .. features.Split(", ")];
        var seed = Enumerable.Range(0, int.MaxValue).First(seed => IsPlain(new(seed)));
        var check = Assert.Single(await CheckAsync([seed], tamper));
        return check.Broken.ConvertAll(promise => promise.Split(':')[0]);

        bool IsPlain(ProblemDraw draw) =>
            draw is { Budget: > 50 and < 150, IsRepeatable: true }
            && draw.Interruptions.TrueForAll(interruption => interruption.Results is > 15 and < 50)
            && wanted.All(draw.Has)
            && draw.Features.TrueForAll(feature => wanted.Contains(feature.Name) || feature.Main is null or "discrete variables" or "starts" or "when")
            && !draw.Features.Exists(feature => feature.Name.StartsWith("stop", StringComparison.Ordinal));
    }

    /// <summary>On a thread of its own, since a draw blocks while the thread pool works for its store.</summary>
    private static async Task<List<DrawCheck>> CheckAsync(IEnumerable<int> seeds, Action<DrawnRun>? tamper = null)
    {
        using var scratch = new ScratchStore();
        return await Task.Factory.StartNew(() => Check(scratch.Store), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        List<DrawCheck> Check(IRunStore store) => [.. seeds.Select(seed => DrawCheck.Run(store, seed, tamper))];
    }
}
