using System.Globalization;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>
/// <c>pso run</c> beside Dask futures, in wall-clock time. Ours is the median of whole processes, start-up included; Dask's leaves
/// its start-up out. A cluster's silos are already up, as they are in use.
/// </summary>
internal static class RunRates
{
    private const int Evaluations = 300_000;
    private const int CommittedEvaluations = 30_000;
    private const int Repeats = 3;

    public static async Task<IReadOnlyList<Rate>> MeasureAsync()
    {
        using var folder = new TempFolder();
        var problem = SphereProblem.Write(folder, Evaluations);
        var printed = PeerProgram.Run(folder, PeerProgram.Python, PeerProgram.PathOf("dask_rate.py"), "30", "40", "250");
        var dask = new Rate("Dask", printed is null ? null : double.Parse(printed, CultureInfo.InvariantCulture));
        var embedded = await MeasureAsync(folder, Evaluations, repeat => ["run", problem, "--store", $"store{repeat}"]);
        var bundled = await MeasureClusterAsync(folder, slots: 1, Evaluations, problem);
        var committed = await MeasureClusterAsync(folder, slots: 32, CommittedEvaluations, WriteWorkerProblem(folder), timesSecondHalf: true);
        return
        [
            new("`pso run`: grains and SQLite", embedded, dask),
            new("two silos, TLS, PostgreSQL", bundled?.Whole, dask),
            new("the same, with 64 Python workers in async mode", committed?.Whole, dask),
            new("the same, without start-up", committed?.SecondHalf, dask),
            dask,
        ];
    }

    /// <summary>Unlike a built-in function's, each of these results is committed before it counts.</summary>
    private static string WriteWorkerProblem(TempFolder folder) => folder.Write("workers.toml", $$"""
        [variables]
        x = { min = -5, max = 5, size = 30 }
        [objective]
        worker = ["{{PeerProgram.Python}}", "-uc", "import sys\nfor _ in sys.stdin: print(0)"]
        value = "value + sum(x)^2 + x[0]^2"
        cache = false
        [swarm]
        method = "classic"
        mode = "async"
        particles = 80
        [stop]
        evaluations = {{CommittedEvaluations}}
        """);

    private static async Task<(double Whole, double? SecondHalf)?> MeasureClusterAsync(TempFolder folder, int slots, int evaluations, string problem, bool timesSecondHalf = false)
    {
        if (!PostgresServer.IsInstalled)
        {
            return null;
        }

        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots);
        var whole = await MeasureAsync(folder, evaluations, repeat => ["run", problem, "--name", $"run{repeat}", "--cluster", cluster.Url]);
        return (whole, timesSecondHalf ? await SecondHalfRateAsync(cluster) : null);
    }

    private static async Task<double> SecondHalfRateAsync(LocalCluster cluster)
    {
        var rates = new List<double>();
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var starts = (await cluster.ExportAsync($"run{repeat}")).Select(line => line.GetProperty("started").GetDateTimeOffset()).Order().ToArray();
            var half = starts[(starts.Length / 2)..];
            rates.Add((half.Length - 1) / (half[^1] - half[0]).TotalSeconds);
        }

        return rates.Order().ElementAt(Repeats / 2);
    }

    private static async Task<double> MeasureAsync(TempFolder folder, int evaluations, Func<int, string[]> arguments)
    {
        var runs = new List<TimedProcess>();
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            runs.Add(await TimedProcess.PsoAsync(folder, arguments(repeat)));
        }

        return evaluations / TimedProcess.MedianOf(runs).Seconds;
    }
}
