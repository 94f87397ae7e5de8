using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>Looks for the surrogate's minimum near the distribution by trial steps, which serve bounds, constraints and discrete variables alike.</summary>
internal sealed class ModelSearch(SwarmSetup setup, SearchModel model, Mutations mutations)
{
    private const int TrialsPerDimension = 16;
    private const int FewestTrials = 120;
    private const int MostTrials = 1000;
    private const double DiscreteShare = 0.2;

    // In squared distances of a draw. Further out the surrogate is guessing.
    private const double Reach = 2;

    // These balance when about one trial in five succeeds.
    private const double FirstScale = 0.3;
    private const double Growth = 1.3;
    private const double Shrinkage = 0.93;

    private readonly Predictor _predictor = new(setup, model.Distribution.Layout, model.Surrogate!);
    private readonly SearchDistribution _distribution = model.Distribution;

    /// <summary>Null if nothing is expected to beat the best point so far.</summary>
    public double[]? Minimum(ref RandomStream random)
    {
        var (best, centre) = (model.Best!.AsSpan().ToArray(), _distribution.CentreWithLabelsOf(model.Best!));
        var (atBest, atCentre) = (_predictor.Predict(best), _predictor.Predict(centre));
        var (position, fitness) = atCentre.IsBetterThan(atBest) ? (centre, atCentre) : (best, atBest);
        var (scale, reach) = (FirstScale, Math.Max(Reach * _distribution.Rank, _distribution.SquaredDistance(position)));
        var discrete = _distribution.Layout.Discrete;
        for (var trials = Math.Clamp(TrialsPerDimension * _distribution.Rank, FewestTrials, MostTrials); trials > 0; trials--)
        {
            var isDiscrete = discrete.Length > 0 && random.NextDouble() < DiscreteShare;
            var trial = _distribution.Draw(position, scale, ref random);
            _distribution.Layout.Clamp(trial);
            if (isDiscrete)
            {
                mutations.Apply(trial, discrete[random.NextInt(discrete.Length)], ref random);
            }

            var expected = _distribution.SquaredDistance(trial) <= reach ? _predictor.Predict(trial) : Fitness.Failed;
            var succeeds = expected.IsBetterThan(fitness);
            (position, fitness) = succeeds ? (trial, expected) : (position, fitness);
            scale *= isDiscrete ? 1 : succeeds ? Growth : Shrinkage;
        }

        return position == best ? null : position;
    }
}
