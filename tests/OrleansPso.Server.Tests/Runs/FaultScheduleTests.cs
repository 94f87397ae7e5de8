using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Tests;

public sealed class FaultScheduleTests
{
    [Fact]
    public async Task No_schedule_of_faults_breaks_a_promise()
    {
        var outcomes = await RunAsync(36, breaksFence: false);

        Assert.Empty(outcomes.SelectMany((outcome, seed) => outcome.Broken.Select(promise => $"seed {seed}: {promise}")));
        Assert.All(outcomes.SelectMany(outcome => outcome.Faults).GroupBy(fault => fault.Key), fault => Assert.True(fault.Sum(each => each.Value) > 3, fault.Key));
    }

    [Fact]
    public async Task Without_the_epoch_fence_the_same_checks_fail() => Assert.Contains(await RunAsync(10, breaksFence: true), outcome => outcome.Broken.Count > 0);

    private static async Task<List<(List<string> Broken, Dictionary<string, int> Faults)>> RunAsync(int schedules, bool breaksFence)
    {
        using var folder = new TempFolder();
        await using var store = await SqliteRunStore.OpenAsync(folder.Path);
        return await Task.Factory.StartNew(() => Enumerable.Range(0, schedules).Select(Run).ToList(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        (List<string>, Dictionary<string, int>) Run(int seed)
        {
            using var schedule = new FaultSchedule(store, seed, breaksFence);
            return (schedule.Run(), schedule.Faults);
        }
    }
}
