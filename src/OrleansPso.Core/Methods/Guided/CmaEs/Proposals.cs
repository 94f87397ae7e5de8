using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>The moves that a guided particle can think of. Each is a new position within the bounds.</summary>
internal sealed class Proposals(SwarmSetup setup, SharedModel model, Mutations mutations)
{
    private const int DrawsToStayInside = 8;

    // A flight scatters by this share of the distribution, or particles that agree on the best would stop exploring.
    private const double FlightScatter = 0.5;

    // The chance of trying another label falls as the distribution narrows.
    private const double LeastLabelChance = 0.15;
    private const double MostLabelChance = 0.6;

    // A probe moves a real by a share of its range between these, evenly over the orders of magnitude.
    private const double ShortestProbe = 0.03;
    private const double LongestProbe = 1;

    private readonly SearchDistribution _distribution = model.SearchDistribution;
    private readonly Layout _layout = model.SearchDistribution.Layout;

    /// <summary>A draw from the swarm's distribution, with the labels of its best point, or now and then with one of them changed.</summary>
    public double[] Draw(ref RandomStream random)
    {
        var centre = _distribution.CentreWithLabelsOf(model.Best ?? _distribution.Centre);
        if (_layout.Labels.Length > 0 && random.NextDouble() < Math.Clamp(SpreadLimits.Openness(_distribution), LeastLabelChance, MostLabelChance))
        {
            mutations.Apply(centre, _layout.Labels[random.NextInt(_layout.Labels.Length)], ref random);
        }

        return Scatter(centre, 1, ref random);
    }

    /// <summary>The classic step, with r1 and r2 drawn along the distribution's axes, so that a turned valley is as easy as a straight one.</summary>
    public double[] Flight(ParticleState state, NeighborhoodBest guide, Weights weights, double[] labels, ref RandomStream random)
    {
        Span<double> own = stackalloc double[_distribution.Rank], social = stackalloc double[_distribution.Rank], pull = stackalloc double[_distribution.Rank];
        AlongAxes(state.Position, state.BestPosition, own);
        AlongAxes(state.Position, guide.Best, social);
        var (r1, r2) = random.NextPair();
        for (var k = 0; k < _distribution.Rank; k++)
        {
            own[k] = (weights.Cognitive * r1 * own[k]) + (weights.Social * r2 * social[k]);
            (r1, r2) = setup.Settings.Randomness == Randomness.PerDimension ? random.NextPair() : (r1, r2);
        }

        _distribution.Correlations.FromAxes(own, pull);
        var position = labels.AsSpan().ToArray();
        foreach (var (k, d) in _layout.Ordered.Index())
        {
            var velocity = (weights.Inertia * state.Velocity[d]) + (pull[k] * _distribution.Spreads[k]) + (guide.Steering.Length > 0 ? guide.Steering[d] : 0);
            position[d] = state.Position[d] + (setup.Settings.TimeStep * setup.Flight.Limit(d, velocity));
        }

        return Scatter(position, FlightScatter, ref random);
    }

    /// <summary>Another value for one variable.</summary>
    public double[] Probe(double[] probed, ref RandomStream random)
    {
        var position = probed.AsSpan().ToArray();
        var d = _layout.Free[random.NextInt(_layout.Free.Length)];
        if (!_layout.IsReal(d))
        {
            mutations.Apply(position, d, ref random);
            return position;
        }

        var step = _layout.Width(d) * ShortestProbe * Math.Pow(LongestProbe / ShortestProbe, random.NextDouble()) * ((2 * random.NextInt(2)) - 1);
        position[d] += step;
        position[d] = _layout.Contains(position) ? position[d] : random.NextDouble(_layout.Lower[d], _layout.Upper[d]);
        return position;
    }

    private void AlongAxes(double[] from, double[] to, Span<double> along)
    {
        Span<double> offset = stackalloc double[_distribution.Rank];
        _distribution.Offset(from, to, offset);
        _distribution.Correlations.ToAxes(offset, along);
    }

    /// <summary>Drawing again comes before the boundary rule, which would throw the position out of a narrow valley.</summary>
    private double[] Scatter(double[] around, double scale, ref RandomStream random)
    {
        var position = _distribution.Draw(around, scale, ref random);
        for (var i = 1; i < DrawsToStayInside && !_layout.Contains(position); i++)
        {
            position = _distribution.Draw(around, scale, ref random);
        }

        setup.Flight.Confine(position, new double[position.Length], ref random);
        return position;
    }
}
