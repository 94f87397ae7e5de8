using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>The positions that a <see cref="FrontSearch"/> proposes around one lBest.</summary>
internal sealed class FrontMoves
{
    private readonly SwarmSetup _setup;
    private readonly FrontTuning _tuning;
    private readonly Layout _layout;
    private readonly FrontGain _gain;
    private readonly Variation _variation;
    private readonly double[] _leader;
    private readonly List<Observation> _nearest;
    private readonly Surrogate[]? _models;

    public FrontMoves(SwarmSetup setup, FrontTuning tuning, Layout layout, ResultPool pool, GoalModels models, FrontGain gain, double[] leader)
    {
        _setup = setup;
        _tuning = tuning;
        _layout = layout;
        _gain = gain;
        _leader = leader;
        _nearest = [.. pool.Front.Concat(pool.Others).OrderBy(result => setup.Metric.Distance(leader, result.Position))];
        _variation = new Variation(tuning, setup.Space, layout, pool.Front, _nearest);
        _models = models.Apply ? models.Fit(SearchDistribution.Uncorrelated(layout, leader, setup.Metric.Widths), _nearest) : null;
    }

    /// <param name="tip">The shares of an end of the front, if the move is to push that further and not fill a gap.</param>
    /// <param name="random">The move's own.</param>
    public double[] Next(double[]? tip, ref RandomStream random)
    {
        if (_models is null)
        {
            return _variation.Of(_leader, ref random);
        }

        var position = (random.NextDouble() < _tuning.Exploring ? null : Climb(_models, tip, ref random)) ?? Screen(_models, tip, ref random);
        _gain.Expect(_models, position);
        return position;
    }

    /// <summary>The most promising of some variations.</summary>
    private double[] Screen(Surrogate[] models, double[]? tip, ref RandomStream random)
    {
        var best = _variation.Of(_leader, ref random);
        var least = Fitness.Failed;
        for (var i = 0; i < _tuning.Screened; i++)
        {
            var trial = _variation.Of(_leader, ref random);
            var expected = _gain.Of(models, trial, tip);
            if (expected.IsBetterThan(least) && !IsKnown(trial, gap: 0))
            {
                best = trial;
                least = expected;
            }
        }

        return best;
    }

    /// <summary>Trial steps on the surrogates, within the distance of one of their sites. Null if they lead to a known position.</summary>
    private double[]? Climb(Surrogate[] models, double[]? tip, ref RandomStream random)
    {
        // Which site is drawn evenly over the orders of magnitude, so that both near and far moves are tried.
        var sites = models[0].Kernel.Sites;
        var reach = _setup.Metric.Distance(_leader, sites[Math.Min(sites.Count - 1, (int)Math.Pow(sites.Count, random.NextDouble(0.4, 1)))]);
        var position = _leader;
        var least = Fitness.Failed;
        var scale = reach / 2 / Math.Sqrt(_layout.Ordered.Length);
        var trials = Math.Clamp(_tuning.TrialsPerDimension * _layout.Free.Length, _tuning.FewestTrials, _tuning.MostTrials);
        for (var i = 0; i < trials; i++)
        {
            // The first tenth all begin at lBest, to choose a side of it.
            var isOpening = i < trials / 10;
            var isDiscrete = _layout.Discrete.Length > 0 && random.NextDouble() < _tuning.DiscreteShare;
            var trial = _variation.Step(isOpening ? _leader : position, scale, ref random);
            var isNear = _layout.Ordered.Sum(d => Math.Pow((trial[d] - _leader[d]) / _layout.Width(d), 2)) <= reach * reach;
            if (isDiscrete)
            {
                _variation.Mutate(trial, _layout.Discrete[random.NextInt(_layout.Discrete.Length)], ref random);
            }

            var expected = isNear ? _gain.Of(models, trial, tip) : Fitness.Failed;
            var succeeds = expected.IsBetterThan(least);
            if (succeeds)
            {
                position = trial;
                least = expected;
            }

            if (!isDiscrete && !isOpening)
            {
                scale *= succeeds ? _tuning.Growth : _tuning.Shrinkage;
            }
        }

        return IsKnown(position, _tuning.LeastGap * reach) ? null : position;
    }

    private bool IsKnown(double[] position, double gap) =>
        _nearest.Exists(known => _setup.Metric.Distance(known.Position, position) <= gap || (_layout.Discrete.Length > 0 && _layout.AreSame(known.Position, position)));
}
