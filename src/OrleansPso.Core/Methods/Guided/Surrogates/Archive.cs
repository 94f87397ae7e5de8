using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The results nearest to the swarm. It never holds more than twice what a surrogate is fitted to, however long the run.</summary>
internal sealed class Archive(Layout layout, int batchSize)
{
    public const int MostSites = 320;

    private const int FewestSites = 24;
    private const double SitesPerCoefficient = 1.5;

    private readonly int _sites = Math.Min(Math.Max(SitesFor(layout.Free.Length), batchSize), MostSites);
    private List<Observation> _results = [];

    /// <summary>Adds results, drops the furthest, and returns those to fit a surrogate to, the nearest first.</summary>
    public List<Observation> Nearest(SearchDistribution distribution, IEnumerable<Observation> added)
    {
        _results = [.. _results.Concat(added).OrderBy(result => distribution.SquaredDistance(result.Position)).Take(2 * _sites)];
        return _results[..Math.Min(_sites, _results.Count)];
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_results, result => result.Write(writer));

    public void Read(BinaryReader reader) => _results = reader.ReadList(Observation.Read);

    /// <summary>Somewhat more sites than a full quadratic has coefficients.</summary>
    private static int SitesFor(int dimensions) =>
        Math.Max(Rows.Padded((int)(SitesPerCoefficient * (dimensions + 1) * (dimensions + 2) / 2)), FewestSites);
}
