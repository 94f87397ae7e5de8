using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.Smoothing;

/// <summary>
/// Keeps a distribution from narrowing to where its draws differ by noise alone. There a surrogate could learn nothing, while from further
/// out it finds the bottom of a bowl much more exactly than any one draw shows it.
/// </summary>
internal static class NoiseFloor
{
    /// <summary>By how much to lengthen each principal axis, so that a step along it changes some output by so many times its noise. Null if none is too short.</summary>
    public static double[]? Stretches(SmoothingTuning tuning, SearchDistribution distribution, Surrogate surrogate, double[] labels, double leastSignal)
    {
        var centre = distribution.CentreWithLabelsOf(labels);
        var atCentre = surrogate.Outputs(centre);
        double[] noise = [surrogate.Objective.Noise, .. surrogate.Constraints.Select(constraint => constraint.Noise)];
        double[][] changes = [.. Enumerable.Range(0, distribution.Rank).Select(ChangesAlong)];
        var noisy = Enumerable.Range(0, noise.Length).Where(Matters).ToArray();
        var signals = Array.ConvertAll(changes, change => noisy.Select(k => change[k] == 0 ? 0 : change[k] / noise[k]).DefaultIfEmpty(double.PositiveInfinity).Max());
        return signals.Any(signal => signal < leastSignal) ? Array.ConvertAll(signals, StretchFor) : null;

        double StretchFor(double signal) => signal < leastSignal ? Math.Min(Math.Sqrt(leastSignal / signal), tuning.MostGrowth) : 1;

        // A constraint matters only where it is nearly active.
        bool Matters(int k)
        {
            var usual = changes.Average(change => change[k]);
            return noise[k] >= tuning.Negligible * usual && (k == 0 || atCentre[k] + noise[k] + usual > 0);
        }

        double[] ChangesAlong(int axis)
        {
            var ahead = OutputsAt(axis, tuning.Probe);
            var behind = OutputsAt(axis, -tuning.Probe);
            return [.. atCentre.Select((middle, k) => (Math.Abs(ahead[k] - middle) + Math.Abs(behind[k] - middle)) / 2)];
        }

        double[] OutputsAt(int axis, double distance)
        {
            var whitened = new double[distribution.Rank];
            whitened[axis] = distance;
            return surrogate.Outputs(distribution.Displaced(centre, distribution.Unwhiten(whitened)));
        }
    }
}
