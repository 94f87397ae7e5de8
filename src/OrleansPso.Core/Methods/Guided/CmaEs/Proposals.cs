using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>The positions that a CMA-ES search proposes to its particles. Each is within the bounds.</summary>
internal sealed class Proposals(SwarmSetup setup, CmaEsTuning tuning, SearchModel model, Mutations mutations)
{
    private readonly SearchDistribution _distribution = model.Distribution;
    private readonly Layout _layout = model.Distribution.Layout;

    /// <summary>A draw from the distribution, with the labels of its best point, or now and then with one of them changed.</summary>
    public double[] Draw(ref RandomStream random)
    {
        var centre = _distribution.CentreWithLabelsOf(model.Best ?? _distribution.Centre);
        if (_layout.Labels.Length > 0 && random.NextDouble() < Math.Clamp(SpreadLimits.Openness(_distribution), tuning.LeastLabelChance, tuning.MostLabelChance))
        {
            mutations.Apply(centre, _layout.Labels[random.NextInt(_layout.Labels.Length)], ref random);
        }

        // Drawing again comes before the boundary rule, which would throw the position out of a narrow valley.
        var position = _distribution.Draw(centre, 1, ref random);
        for (var i = 1; i < tuning.MostDraws && (!_layout.Contains(position) || model.Surrogate?.FailureExcess(position) > 0); i++)
        {
            position = _distribution.Draw(centre, 1, ref random);
        }

        setup.PositionUpdate.Confine(position, new double[position.Length], ref random);
        return position;
    }
}
