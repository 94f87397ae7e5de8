using System.CommandLine;
using System.Diagnostics;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>What the two stores cost by themselves, for a journal and for one ten times as long.</summary>
internal sealed class StorageBenchmark : IBenchmark
{
    private const int Dimensions = 30;
    private const int Particles = 40;
    private const int Repeats = 200;

    public Command CreateCommand()
    {
        var entries = new Option<int>("--entries") { Description = "The length of the longer journal", DefaultValueFactory = _ => 1_000_000 };
        var batch = new Option<int>("--batch") { Description = "Entries in each bulk commit", DefaultValueFactory = _ => 5_000 };
        var command = new Command("storage", "Commits, cache look-ups and exports of both stores, without grains.") { entries, batch };
        command.SetAction((given, _) => RunAsync(given.GetValue(entries), given.GetValue(batch)));
        return command;
    }

    private static async Task RunAsync(int entries, int batch)
    {
        Console.WriteLine($"| store | journal | entries/s in commits of {batch:N0} | commit of one, ms | finding {Particles} points, ms | status, ms | entries/s read in order |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|");
        await using var postgres = PostgresServer.IsInstalled ? await PostgresServer.CreateAsync() : null;
        foreach (var length in (int[])[entries / 10, entries])
        {
            using var folder = new TempFolder();
            await MeasureAsync("SQLite", await SqliteRunStore.OpenAsync(folder.Path), length, batch);
            if (postgres is not null)
            {
                await MeasureAsync("PostgreSQL", await PostgresRunStore.OpenAsync(ClusterUrl.Parse(await postgres.CreateDatabaseAsync())), length, batch);
            }
        }
    }

    private static async Task MeasureAsync(string name, IRunStore store, int length, int batch)
    {
        await using var owned = store;
        var id = (await store.CreateAsync(new RunRecord { Name = "journal" }, new ProblemSource("none.toml", "", [], []))).Id;
        var random = new Random(1);
        var written = 0;
        double[] Point() => [.. Enumerable.Range(0, Dimensions).Select(_ => random.NextDouble())];
        JournalEntry Entry(int sequence) => new(
            sequence, sequence, sequence, new(sequence, 1 + (sequence / Particles), sequence % Particles), Point(),
            new Evaluation(TrialState.Ok, 1, 0, null, null, null, null), "127.0.0.1:11111", DateTimeOffset.UtcNow, 1);
        Task Commit(int count) => store.CommitAsync(id, 0, new([.. Enumerable.Range(0, count).Select(_ => Entry(++written))], RunProgress.Empty));

        var bulk = await SecondsEachAsync(Math.Max(1, length / batch), () => Commit(batch));
        var single = await SecondsEachAsync(Repeats, () => Commit(1));
        var find = await SecondsEachAsync(Repeats, () => store.FindPointsAsync(id, [.. Enumerable.Range(0, Particles).Select(_ => Point())], written));
        var status = await SecondsEachAsync(Repeats, () => store.FindAsync("journal"));
        var read = 0;
        var export = await SecondsEachAsync(1, async () => read = await store.ReadByIterationAsync(id).CountAsync());
        if (read != written)
        {
            throw new InvalidOperationException($"{name} took {written} entries but gave back {read}.");
        }

        Console.WriteLine($"| {name} | {length:N0} | {batch / bulk:N0} | {single * 1e3:F2} | {find * 1e3:F2} | {status * 1e3:F2} | {read / export:N0} |");
    }

    private static async Task<double> SecondsEachAsync(int times, Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        for (var i = 0; i < times; i++)
        {
            await work();
        }

        return clock.Elapsed.TotalSeconds / times;
    }
}
