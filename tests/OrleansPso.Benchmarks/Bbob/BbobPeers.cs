using System.Globalization;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>The recorded results of other optimizers. README.md in this folder says how they were run.</summary>
internal static class BbobPeers
{
    private static readonly (string Key, string Name)[] Names =
    [
        ("pyswarms_gbest", "PySwarms"), ("scipy_de", "SciPy DE"), ("pagmo_pso", "pagmo PSO"),
        ("pymoo_pso", "pymoo PSO"), ("pycma_ipop", "IPOP-CMA-ES"), ("pycma_lq", "lq-CMA-ES"),
    ];

    /// <summary>Of these, only the scores were recorded.</summary>
    public static IReadOnlyList<(string Name, (long Budget, double Score)[] Scores)> LocalSolvers { get; } =
    [
        ("BOBYQA", [(50, 0.142), (100, 0.170), (200, 0.191), (500, 0.230), (2000, 0.323)]),
        ("SLSQP", [(50, 0.107), (100, 0.167), (200, 0.209), (500, 0.339), (2000, 0.421)]),
    ];

    public static IEnumerable<BbobScores> Read()
    {
        var readings = File.ReadLines(Repository.PathOf("tests/OrleansPso.Benchmarks/Bbob/bbob-peers-d10.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => new BbobReading(Parse<int>(cells[1]), Parse<int>(cells[2]), Parse<long>(cells[3]), Parse<double>(cells[4])));
        return Names.Select(peer => new BbobScores(peer.Name, [.. readings[peer.Key]]));
    }

    private static T Parse<T>(string cell)
        where T : IParsable<T> => T.Parse(cell, CultureInfo.InvariantCulture);
}
