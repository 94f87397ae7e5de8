using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>The positions that a CMA-ES search proposes to its particles. Each is within the bounds.</summary>
internal sealed class Proposals(SwarmSetup setup, SearchModel model, Mutations mutations)
{
    private const int DrawsToStayInside = 8;
    private const double FlightsAtFullTrust = 4;

    // A flight scatters by this share of the distribution, or particles that agree on the best would stop exploring.
    private const double FlightScatter = 0.5;

    // The chance of trying another label falls as the distribution narrows.
    private const double LeastLabelChance = 0.15;
    private const double MostLabelChance = 0.6;

    private readonly SearchDistribution _distribution = model.Distribution;
    private readonly Layout _layout = model.Distribution.Layout;

    /// <summary>A draw from the distribution, unless the surrogate expects more of one of the particle's flights.</summary>
    public double[] Choose(in Mover mover, StepParameters parameters, bool mayFly, ref RandomStream random)
    {
        var drawn = Draw(ref random);
        var flights = (int)(model.Trust * FlightsAtFullTrust);
        if (!mayFly || flights == 0 || model.Surrogate is null || mover is not { IsNewMember: false, State: { } state })
        {
            return drawn;
        }

        var (predictor, weights) = (new Predictor(setup, _layout, model.Surrogate), setup.WeightsFor(state, mover.Iteration, parameters));
        var (chosen, expected) = (drawn, predictor.Predict(drawn));
        for (var i = 0; i < flights; i++)
        {
            var flown = Flight(state, weights, labels: drawn, ref random);
            var fitness = predictor.Predict(flown);
            (chosen, expected) = fitness.IsBetterThan(expected) ? (flown, fitness) : (chosen, expected);
        }

        return chosen;
    }

    /// <summary>A draw from the distribution, with the labels of its best point, or now and then with one of them changed.</summary>
    private double[] Draw(ref RandomStream random)
    {
        var centre = _distribution.CentreWithLabelsOf(model.Best ?? _distribution.Centre);
        if (_layout.Labels.Length > 0 && random.NextDouble() < Math.Clamp(SpreadLimits.Openness(_distribution), LeastLabelChance, MostLabelChance))
        {
            mutations.Apply(centre, _layout.Labels[random.NextInt(_layout.Labels.Length)], ref random);
        }

        return Scatter(centre, 1, ref random);
    }

    /// <summary>The classic step, with r1 and r2 drawn along the distribution's axes, so that a turned valley is as easy as a straight one.</summary>
    private double[] Flight(ParticleState state, Weights weights, double[] labels, ref RandomStream random)
    {
        Span<double> own = stackalloc double[_distribution.Rank], social = stackalloc double[_distribution.Rank], pull = stackalloc double[_distribution.Rank];
        AlongAxes(state.Position, state.BestPosition, own);
        AlongAxes(state.Position, model.Best!, social);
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
            var velocity = (weights.Inertia * state.Velocity[d]) + (pull[k] * _distribution.Spreads[k]);
            position[d] = state.Position[d] + (setup.Settings.TimeStep * setup.PositionUpdate.Limit(d, velocity));
        }

        return Scatter(position, FlightScatter, ref random);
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

        setup.PositionUpdate.Confine(position, new double[position.Length], ref random);
        return position;
    }
}
