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
