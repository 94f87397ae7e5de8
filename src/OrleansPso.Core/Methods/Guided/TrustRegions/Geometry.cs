using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Chooses the points that keep a trust region's models well poised, given those that are known or in flight. For one thread.</summary>
internal sealed class Geometry
{
    // All in radii: how far a point goes along the average axis, and so in all, and how near to another it says nothing new.
    private const double StepPerAxis = 0.2;
    private const double LeastRadius = 0.55;
    private const double MostRadius = 0.9;
    private const double Near = 0.25;

    private const int Candidates = 16;

    private readonly SwarmSetup _setup;
    private readonly SearchDistribution _region;
    private readonly double[] _around;
    private readonly Coverage _coverage;
    private readonly List<double[]> _taken = [];

    /// <param name="setup">The run.</param>
    /// <param name="region">The one that the points are for.</param>
    /// <param name="around">The place that they are to surround, in its whitened coordinates.</param>
    public Geometry(SwarmSetup setup, SearchDistribution region, double[] around)
    {
        _setup = setup;
        _region = region;
        _around = around;
        _coverage = new(region.Rank);
    }

    private Layout Layout => _region.Layout;

    private double Radius => Math.Clamp(StepPerAxis * Math.Sqrt(_region.Rank), LeastRadius, MostRadius);

    public void Take(double[] position)
    {
        _taken.Add(_region.Whitened(position));
        _coverage.Add(Rows.Scaled(1 / Radius, Rows.Difference(_taken[^1], _around)));
    }

    /// <summary>The centre, one step along each variable, all those steps at once, and one the other way along each. Null once all those are taken.</summary>
    /// <param name="withCorner">Whether to take all steps at once too, which shows if their effects add up.</param>
    /// <param name="random">The same for the whole design.</param>
    public double[]? NextOfFirstDesign(bool withCorner, RandomStream random)
    {
        var rank = _region.Rank;
        var first = random.NextInt(_region.Rank);
        var signs = new double[_region.Rank];
        foreach (ref var sign in signs.AsSpan())
        {
            sign = (2 * random.NextInt(2)) - 1;
        }

        var turns = Enumerable.Range(first, rank).Select(k => k % rank);
        IEnumerable<double[]> corner = withCorner ? [signs] : [];
        foreach (var offset in turns.Select(k => Along(k, signs[k])).Prepend(new double[rank]).Concat(corner).Concat(turns.Select(k => Along(k, -signs[k]))))
        {
            var position = Landed(_region.Displaced(_region.Centre, offset));
            var place = _region.Whitened(position);
            if (!_taken.Exists(other => VectorSums.SquaredGap(other, place) < Near * Near))
            {
                return position;
            }
        }

        return null;

        double[] Along(int k, double sign)
        {
            var offset = new double[rank];
            offset[k] = sign;
            return offset;
        }
    }

    /// <summary>Goes in a direction that the points nearby have covered little.</summary>
    public double[] Next(Surrogate? surrogate, ref RandomStream random)
    {
        var chosen = _region.Centre;
        var least = (IsNear: true, Fails: true, Cover: double.PositiveInfinity);
        for (var i = 0; i < Candidates; i++)
        {
            var position = Candidate(ref random);
            var move = Rows.Difference(_region.Whitened(position), _around);
            var length = VectorSums.Length(move);
            var isNear = length < Near * Radius;
            var rank = (isNear, Fails: surrogate?.FailureExcess(position) > 0, Cover: length > 0 ? _coverage.Along(Rows.Scaled(1 / length, move)) : 0);
            if (rank.CompareTo(least) < 0)
            {
                chosen = position;
                least = rank;
            }
        }

        return chosen;
    }

    private double[] Candidate(ref RandomStream random)
    {
        var direction = new double[_region.Rank];
        foreach (ref var entry in direction.AsSpan())
        {
            entry = random.NextNormal();
        }

        var from = _region.Displaced(_region.Centre, _region.Unwhiten(_around));
        var position = _region.Displaced(from, _region.Unwhiten(Rows.Scaled(Radius, _coverage.Lessened(direction))));
        foreach (var d in Layout.Ordered)
        {
            // On a bound, half of all directions would otherwise tell nothing about that variable.
            position[d] = position[d] < Layout.Lower[d] || position[d] > Layout.Upper[d] ? from[d] - (position[d] - from[d]) : position[d];
        }

        return Landed(position);
    }

    /// <summary>Where a particle that is sent to a position ends.</summary>
    private double[] Landed(double[] position)
    {
        Layout.Clamp(position);
        Predictor.Project(_setup, Layout, position);
        Array.ForEach(Layout.Free, d => position[d] = Layout.Snapped(position, d));
        return position;
    }
}
