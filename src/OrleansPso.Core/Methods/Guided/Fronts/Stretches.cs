using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Divides a front among searches. A place on it is named by its <i>shares</i>: how much each goal counts there.</summary>
internal static class Stretches
{
    /// <summary>A swarm too small for all the stretches gives a search several.</summary>
    public static int Count(SwarmSetup setup) => Math.Min(setup.Shape.Goals.Count + 1, setup.Particles);

    /// <summary>A place in one of a search's stretches. Stretch g is where goal g counts most, and the last is the middle.</summary>
    public static double[] Draw(SwarmSetup setup, FrontTuning tuning, int search, ref RandomStream random)
    {
        var goals = setup.Shape.Goals.Count;
        var shares = new double[setup.Shape.Goals.Count];
        while (true)
        {
            // Exponential draws are even over the simplex once they are scaled to sum to 1.
            for (var g = 0; g < goals; g++)
            {
                shares[g] = -Math.Log(1 - random.NextDouble());
            }

            var sum = shares.Sum();
            var top = Array.IndexOf(shares, shares.Max());
            var stretch = shares[top] / sum > 2.0 / (goals + 1) ? top : goals;
            if (stretch % Count(setup) == search)
            {
                var isTip = stretch < goals && random.NextDouble() < tuning.AtTip;
                var place = isTip ? shares.Select((_, g) => g == top ? 1.0 : 0) : shares.Select(share => share / sum);
                return [.. place.Select(share => Math.Max(tuning.LeastShare, share))];
            }
        }
    }
}
