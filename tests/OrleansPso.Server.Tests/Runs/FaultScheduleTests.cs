using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Tests;

public sealed class FaultScheduleTests
{
    public FaultScheduleTests() => Needs.SlowTests();

    [Fact]
    public async Task No_schedule_of_faults_breaks_a_promise()
    {
        var outcomes = await RunAsync(breaksFence: false, all => all.Take(30).ToList());

        Assert.Empty(outcomes.SelectMany((outcome, seed) => outcome.Broken.Select(promise => $"seed {seed}: {promise}")));
        Assert.All(outcomes.SelectMany(outcome => outcome.Faults).GroupBy(fault => fault.Key), fault => Assert.True(fault.Sum(each => each.Value) > 3, fault.Key));
    }

    [Fact]
    public async Task Without_the_epoch_fence_the_same_checks_fail() =>
        Assert.True(await RunAsync(breaksFence: true, all => all.Take(30).Any(outcome => outcome.Broken.Contains("a committed result is lost"))));

    private static async Task<T> RunAsync<T>(bool breaksFence, Func<IEnumerable<(List<string> Broken, Dictionary<string, int> Faults)>, T> look)
    {
        using var folder = new TempFolder();
        await using var store = await SqliteRunStore.OpenAsync(folder.Path);
        return await Task.Factory.StartNew(() => look(Enumerable.Range(0, int.MaxValue).Select(Run)), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        (List<string>, Dictionary<string, int>) Run(int seed)
        {
            using var schedule = new FaultSchedule(store, seed, breaksFence);
            return (schedule.Run(), schedule.Faults);
        }
    }
}
