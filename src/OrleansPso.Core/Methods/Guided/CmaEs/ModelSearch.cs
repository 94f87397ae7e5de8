using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>Looks for the surrogate's minimum near the distribution by trial steps, which serve bounds, constraints and discrete variables alike.</summary>
internal sealed class ModelSearch(SwarmSetup setup, CmaEsTuning tuning, SearchModel model, Mutations mutations)
{
    private readonly Predictor _predictor = new(setup, model.Distribution.Layout, model.Surrogate!);
    private readonly SearchDistribution _distribution = model.Distribution;

    /// <summary>Null if nothing is expected to beat the best point so far.</summary>
    public double[]? Minimum(ref RandomStream random)
    {
        var best = model.Best!.AsSpan().ToArray();
        var centre = _distribution.CentreWithLabelsOf(model.Best!);
        var atBest = _predictor.Predict(best);
        var atCentre = _predictor.Predict(centre);
        var beginsAtCentre = atCentre.IsBetterThan(atBest);
        var position = beginsAtCentre ? centre : best;
        var fitness = beginsAtCentre ? atCentre : atBest;
        var scale = tuning.FirstScale;
        var reach = Math.Max(tuning.ClimbReach * _distribution.Rank, _distribution.SquaredDistance(position));
        var discrete = _distribution.Layout.Discrete;
        for (var trials = Math.Clamp(tuning.TrialsPerDimension * _distribution.Rank, tuning.FewestTrials, tuning.MostTrials); trials > 0; trials--)
        {
            var isDiscrete = discrete.Length > 0 && random.NextDouble() < tuning.DiscreteShare;
            var trial = _distribution.Draw(position, scale, ref random);
            _distribution.Layout.Clamp(trial);
            if (isDiscrete)
            {
                mutations.Apply(trial, discrete[random.NextInt(discrete.Length)], ref random);
            }

            var expected = _distribution.SquaredDistance(trial) <= reach ? _predictor.Predict(trial) : Fitness.Failed;
            var succeeds = expected.IsBetterThan(fitness);
            if (succeeds)
            {
                position = trial;
                fitness = expected;
            }

            if (!isDiscrete)
            {
                scale *= succeeds ? tuning.Growth : tuning.Shrinkage;
            }
        }

        return position == best ? null : position;
    }
}
