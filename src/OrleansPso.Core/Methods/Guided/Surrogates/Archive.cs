using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The results nearest to a search. It never holds more than twice what a surrogate is fitted to, however long the run.</summary>
internal sealed class Archive(Layout layout, bool smooths = false)
{
    public const int MostSites = 320;

    private const int FewestSites = 24;
    private const double SitesPerCoefficient = 1.3;

    // As a share of the reach. Another search's results may crowd around an optimum that it has found.
    private const double SharedSpacing = 0.16;

    // In squared distances of a draw, with some room for few dimensions.
    private const double SmoothingReach = 2.5;

    private List<Observation> _results = [];

    public IReadOnlyList<Observation> Results => _results;

    /// <summary>Those of other searches' results that lie within a whitened distance of the frame's centre, and say something new there.</summary>
    public static List<Observation> Usable(SearchDistribution frame, IEnumerable<Observation> shared, double reach)
    {
        var (usable, places) = (new List<Observation>(), new List<double[]>());
        foreach (var result in shared.Where(result => frame.Layout.HaveSamePinned(frame.Centre, result.Position)))
        {
            var place = frame.Whitened(frame.Layout.WithInactiveOf(frame.Centre, result.Position));
            if (VectorSums.Length(place) <= reach && !places.Exists(other => VectorSums.SquaredGap(place, other) < SharedSpacing * SharedSpacing * reach * reach))
            {
                usable.Add(result);
                places.Add(place);
            }
        }

        return usable;
    }

    /// <summary>For smoothing, the results at one point make one site.</summary>
    public void Add(Observation result)
    {
        if (smooths && _results.FindIndex(other => layout.AreSame(other.Position, result.Position)) is >= 0 and var place)
        {
            _results[place] = _results[place] with { Outcome = _results[place].Outcome.AveragedWith(result.Outcome) };
        }
        else
        {
            _results.Add(result);
        }
    }

    /// <summary>Drops the furthest results, and returns those to fit a surrogate to, the nearest first.</summary>
    public List<Observation> Nearest(SearchDistribution frame, int batchSize)
    {
        var sites = Math.Min(Math.Max(SitesFor(layout.Free.Length), batchSize), MostSites);
        _results = [.. _results.OrderBy(Remoteness).Take(2 * (smooths ? MostSites : sites))];
        sites = smooths ? Math.Clamp(_results.Count(result => Remoteness(result) <= SmoothingReach * (frame.Rank + 2)), Math.Min(2 * sites, MostSites), MostSites) : sites;
        return _results[..Math.Min(sites, _results.Count)];

        double Remoteness(Observation result) => frame.SquaredDistance(layout.WithInactiveOf(frame.Centre, result.Position));
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_results, result => result.Write(writer));

    public void Read(BinaryReader reader) => _results = reader.ReadList(Observation.Read);

    /// <summary>Somewhat more sites than a full quadratic has coefficients.</summary>
    private static int SitesFor(int dimensions) =>
        Math.Max(Rows.Padded((int)(SitesPerCoefficient * (dimensions + 1) * (dimensions + 2) / 2)), FewestSites);
}
