using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>How the objective changes along one variable: the surrogate that screens the flights of that variable's swarm.</summary>
internal sealed class Profile
{
    private const int MostSites = 200;

    private List<(double At, double Level)> _sites = [];

    public (double At, double Level) Lowest { get; private set; } = (double.NaN, double.PositiveInfinity);

    /// <summary>How far the lower quartile of the sites is above the lowest. A steep wall somewhere does not count.</summary>
    public double Relief => _sites.Count < 2 ? 0 : _sites.Select(site => site.Level).Order().ElementAt(Math.Max(1, _sites.Count / 4));

    public (double At, double Level) Highest => _sites.MaxBy(site => site.Level);

    public double? LevelAt(double at) => _sites.FindIndex(site => site.At == at) is >= 0 and var place ? _sites[place].Level : null;

    /// <summary>Afterwards the levels count from the lowest site, so that those near it keep their digits.</summary>
    public void Set(double at, double level)
    {
        _sites.RemoveAll(site => site.At == at);
        _sites.Insert(_sites.FindLastIndex(site => site.At < at) + 1, (at, level));
        if (_sites.Count > MostSites)
        {
            _sites.Remove(Highest);
        }

        var floor = _sites.Min(site => site.Level);
        _sites = _sites.ConvertAll(site => (site.At, site.Level - floor));
        Lowest = _sites.MinBy(site => site.Level);
    }

    /// <summary>The level at the context. If another search has moved that to a new place, the old levels no longer compare, and it begins again.</summary>
    public double Anchor(double at)
    {
        if (LevelAt(at) is null)
        {
            _sites = [];
            Set(at, 0);
        }

        return LevelAt(at)!.Value;
    }

    /// <summary>While the sites show one valley, its bottom by a parabola: through the lowest three sites, or else the lowest and its neighbors. NaN otherwise.</summary>
    public double Bottom()
    {
        var lowest = _sites.IndexOf(Lowest);
        if (_sites.Count < 3 || Enumerable.Range(1, _sites.Count - 1).Any(i => (_sites[i].Level < _sites[i - 1].Level) != (i <= lowest)))
        {
            return double.NaN;
        }

        var vertex = Vertex([.. _sites.OrderBy(site => site.Level).Take(3).OrderBy(site => site.At)]);
        var isBracketed = lowest > 0 && lowest < _sites.Count - 1;
        return !isBracketed || (vertex > _sites[lowest - 1].At && vertex < _sites[lowest + 1].At) ? vertex : Vertex(_sites[(lowest - 1)..(lowest + 2)]);
    }

    /// <summary>The bottom of the dip around the lowest site, by a parabola through the nearest three. NaN once that moves it by less than a resolution.</summary>
    public double BottomOfDip(double resolution)
    {
        var vertex = _sites.Count < 3 ? double.NaN : Vertex([.. _sites.OrderBy(site => Math.Abs(site.At - Lowest.At)).Take(3).OrderBy(site => site.At)]);
        return Math.Abs(vertex - Lowest.At) > resolution ? vertex : double.NaN;
    }

    /// <summary>
    /// How sharply the objective would have to curve between the sites on both sides, to come below a level at a place.
    /// It is least in wide gaps and between low sites.
    /// </summary>
    public double Difficulty(double at, double level, IEnumerable<double> inFlight, double lower, double upper)
    {
        var next = _sites.FindIndex(site => site.At >= at);

        // Beyond the outermost site, its mirror image in the bound stands in.
        var left = next == 0 ? (At: (2 * lower) - _sites[0].At, _sites[0].Level) : _sites[next < 0 ? ^1 : next - 1];
        var right = next < 0 ? (At: (2 * upper) - _sites[^1].At, _sites[^1].Level) : _sites[next];
        var expected = double.Lerp(left.Level, right.Level, (at - left.At) / (right.At - left.At));
        var below = at - left.At;
        var above = right.At - at;
        foreach (var other in inFlight)
        {
            if (other <= at)
            {
                below = Math.Min(below, at - other);
            }
            else
            {
                above = Math.Min(above, other - at);
            }
        }

        return (expected - level) / (below / (upper - lower)) / (above / (upper - lower)) is >= 0 and var difficulty ? difficulty : double.PositiveInfinity;
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_sites, site => writer.WriteDoubles([site.At, site.Level]));

    public void Read(BinaryReader reader)
    {
        _sites = reader.ReadList(_ => reader.ReadDoubles()).ConvertAll(site => (site[0], site[1]));
        Lowest = _sites.Count == 0 ? Lowest : _sites.MinBy(site => site.Level);
    }

    /// <summary>NaN if the three sites don't curve upward.</summary>
    private static double Vertex(List<(double At, double Level)> three)
    {
        var left = (three[1].Level - three[0].Level) / (three[1].At - three[0].At);
        var right = (three[2].Level - three[1].Level) / (three[2].At - three[1].At);
        return right > left ? double.Lerp(three[0].At + three[1].At, three[1].At + three[2].At, left / (left - right)) / 2 : double.NaN;
    }
}
