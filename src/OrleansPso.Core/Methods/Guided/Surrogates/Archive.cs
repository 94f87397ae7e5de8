using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The results nearest to a search. It never holds more than twice what a surrogate is fitted to, however long the run.</summary>
internal sealed class Archive(Layout layout)
{
    public const int MostSites = 320;

    private const int FewestSites = 24;
    private const double SitesPerCoefficient = 1.5;

    // Both in squared distances of a draw. Another search's results may be far off, or crowd around an optimum that it has found.
    private const double SharedReach = 4;
    private const double SharedSpacing = 0.1;

    private List<Observation> _results = [];

    /// <summary>Those of other searches' results that say something new about this distribution's region, and come within its scale.</summary>
    public static List<Observation> Usable(SearchDistribution distribution, IEnumerable<Observation> shared)
    {
        var (usable, places) = (new List<Observation>(), new List<double[]>());
        foreach (var result in shared)
        {
            var place = distribution.Whitened(result.Position);
            if (VectorSums.Dot(place, place) <= SharedReach * distribution.Rank && !places.Exists(other => SquaredGap(place, other) < SharedSpacing * distribution.Rank))
            {
                usable.Add(result);
                places.Add(place);
            }
        }

        return usable;
    }

    /// <summary>Adds results, drops the furthest, and returns those to fit a surrogate to, the nearest first.</summary>
    public List<Observation> Nearest(SearchDistribution distribution, IEnumerable<Observation> added, int batchSize)
    {
        var sites = Math.Min(Math.Max(SitesFor(layout.Free.Length), batchSize), MostSites);
        _results = [.. _results.Concat(added).OrderBy(result => distribution.SquaredDistance(result.Position)).Take(2 * sites)];
        return _results[..Math.Min(sites, _results.Count)];
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_results, result => result.Write(writer));

    public void Read(BinaryReader reader) => _results = reader.ReadList(Observation.Read);

    /// <summary>Somewhat more sites than a full quadratic has coefficients.</summary>
    private static int SitesFor(int dimensions) =>
        Math.Max(Rows.Padded((int)(SitesPerCoefficient * (dimensions + 1) * (dimensions + 2) / 2)), FewestSites);

    private static double SquaredGap(double[] one, double[] other) => VectorSums.Dot(one, one) + VectorSums.Dot(other, other) - (2 * VectorSums.Dot(one, other));
}
