using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Chooses the points that keep a trust region's models well poised, given those that are known or in flight. For one thread.</summary>
internal sealed class Geometry(SwarmSetup setup, SearchDistribution region, IEnumerable<double[]> taken)
{
    // Both in radii: how far out a point goes, and how near to another it says nothing new.
    private const double Radius = 0.55;
    private const double Near = 0.25;

    private const int Candidates = 24;

    // Among more points than this, any direction is as good as another.
    private const int MostCompared = 400;

    // Opposite points tell the curvature, so they cover a direction less than those on the same side.
    private const double SameSide = 0.5;

    private readonly Layout _layout = region.Layout;
    private readonly List<double[]> _taken = [.. taken.Select(region.Whitened)];

    public void Take(double[] position) => _taken.Add(region.Whitened(position));

    /// <summary>The centre, one step along each variable, all those steps at once, and one the other way along each. Null once all those are taken.</summary>
    /// <param name="withCorner">Whether to take all steps at once too, which shows if their effects add up.</param>
    /// <param name="random">The same for the whole design.</param>
    public double[]? NextOfFirstDesign(bool withCorner, RandomStream random)
    {
        var (rank, first, signs) = (region.Rank, random.NextInt(region.Rank), new double[region.Rank]);
        foreach (ref var sign in signs.AsSpan())
        {
            sign = (2 * random.NextInt(2)) - 1;
        }

        var turns = Enumerable.Range(first, rank).Select(k => k % rank);
        IEnumerable<double[]> corner = withCorner ? [signs] : [];
        foreach (var offset in turns.Select(k => Along(k, signs[k])).Prepend(new double[rank]).Concat(corner).Concat(turns.Select(k => Along(k, -signs[k]))))
        {
            var position = Landed(region.Displaced(region.Centre, offset));
            var place = region.Whitened(position);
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

    /// <summary>Of some directions from a place, takes the one that the points nearby have covered least.</summary>
    public double[] Next(double[] around, Surrogate? surrogate, ref RandomStream random)
    {
        var others = _taken.TakeLast(MostCompared).Select(other => Rows.Scaled(1 / Radius, Rows.Difference(other, around))).ToArray();
        var weights = Array.ConvertAll(others, other => Math.Pow(1 + VectorSums.Dot(other, other), -2));
        var (chosen, least) = (region.Centre, (IsNear: true, Fails: true, Cover: double.PositiveInfinity));
        for (var i = 0; i < Candidates; i++)
        {
            var position = Candidate(around, ref random);
            var move = Rows.Difference(region.Whitened(position), around);
            var length = VectorSums.Length(move);
            var isNear = length < Near * Radius;
            var rank = (isNear, Fails: surrogate?.FailureExcess(position) > 0, Cover: length > 0 ? Cover(Rows.Scaled(1 / length, move)) : 0);
            (chosen, least) = rank.CompareTo(least) < 0 ? (position, rank) : (chosen, least);
        }

        return chosen;

        double Cover(double[] direction)
        {
            var cover = 0.0;
            for (var j = 0; j < others.Length; j++)
            {
                var along = VectorSums.Dot(direction, others[j]);
                cover += weights[j] * along * (along + SameSide);
            }

            return cover;
        }
    }

    private double[] Candidate(double[] around, ref RandomStream random)
    {
        var direction = new double[region.Rank];
        foreach (ref var entry in direction.AsSpan())
        {
            entry = random.NextNormal();
        }

        var from = region.Displaced(region.Centre, region.Unwhiten(around));
        var position = region.Displaced(from, region.Unwhiten(Rows.Scaled(Radius / VectorSums.Length(direction), direction)));
        foreach (var d in _layout.Ordered)
        {
            // On a bound, half of all directions would otherwise tell nothing about that variable.
            position[d] = position[d] < _layout.Lower[d] || position[d] > _layout.Upper[d] ? from[d] - (position[d] - from[d]) : position[d];
        }

        return Landed(position);
    }

    /// <summary>Where a particle that is sent to a position ends.</summary>
    private double[] Landed(double[] position)
    {
        _layout.Clamp(position);
        Predictor.Project(setup, _layout, position);
        Array.ForEach(_layout.Discrete, d => position[d] = _layout.Snapped(position, d));
        return position;
    }
}
