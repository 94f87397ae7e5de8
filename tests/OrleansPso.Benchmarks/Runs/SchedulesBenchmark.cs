using System.CommandLine;
using OrleansPso.Server.Tests;
using OrleansPso.Storage.Sqlite;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class SchedulesBenchmark : IBenchmark
{
    private const int MostShown = 10;

    public Command CreateCommand()
    {
        var count = new Option<int>("--count") { DefaultValueFactory = _ => 1000 };
        var first = new Option<int>("--first-seed");
        var breaksFence = new Option<bool>("--break-fence") { Description = "Let replaced coordinators commit, which the checks must notice." };
        var command = new Command("schedules", "Runs through seeded random faults on a fake clock, and counts the promises that were broken.") { count, first, breaksFence };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(first), parsed.GetValue(count), parsed.GetValue(breaksFence)));
        return command;
    }

    private static async Task<int> RunAsync(int first, int count, bool breaksFence)
    {
        using var folder = new TempFolder();
        await using var store = await SqliteRunStore.OpenAsync(folder.Path);
        var outcomes = Enumerable.Range(first, count).AsParallel().AsOrdered().Select(seed =>
        {
            using var schedule = new FaultSchedule(store, seed, breaksFence);
            return (Seed: seed, Broken: schedule.Run(), schedule.Faults);
        }).ToList();
        foreach (var fault in outcomes.SelectMany(outcome => outcome.Faults).GroupBy(fault => fault.Key).OrderBy(fault => fault.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{fault.Key}: {fault.Sum(each => each.Value):N0}");
        }

        var failed = outcomes.FindAll(outcome => outcome.Broken.Count > 0);
        Console.WriteLine($"{failed.Count:N0} of {count:N0} schedules broke a promise.");
        failed.Take(MostShown).ToList().ForEach(outcome => Console.WriteLine($"  seed {outcome.Seed}: {string.Join("; ", outcome.Broken)}"));
        return failed.Count == 0 ? 0 : 1;
    }
}
