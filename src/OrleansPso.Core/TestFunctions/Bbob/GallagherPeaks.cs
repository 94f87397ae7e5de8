namespace OrleansPso.Core.TestFunctions.Bbob;

/// <summary>The landscape of BBOB functions 21 and 22: the highest of many Gaussian peaks, over coordinates that are already rotated.</summary>
internal sealed class GallagherPeaks
{
    private const double Summit = 10;

    private readonly Peak[] _peaks;

    /// <summary>Centres lie within ±<paramref name="reach"/>, and the summit has <paramref name="summitCondition"/> as its condition number.</summary>
    public GallagherPeaks(int count, double reach, double summitCondition, int dimensions, long seed, BbobTransform rotation)
    {
        var conditionRanks = BbobRandom.Shuffled(count - 1, seed);
        double[][] draws = [.. BbobRandom.Uniform(count * dimensions, seed).Chunk(dimensions)];
        _peaks = new Peak[count];
        for (var i = 0; i < count; i++)
        {
            var (height, condition, spread) = i == 0
                ? (Summit, summitCondition, 0.8 * reach)
                : (1.1 + (8.0 * (i - 1) / (count - 2)), Math.Pow(1000, conditionRanks[i - 1] / (count - 2.0)), reach);
            var centre = Array.ConvertAll(draws[i], draw => spread * ((2 * draw) - 1));
            rotation(centre);
            var weights = Array.ConvertAll(
                BbobRandom.Shuffled(dimensions, seed + (1000 * i)), rank => Math.Pow(condition, (rank / (dimensions - 1.0)) - 0.5));
            _peaks[i] = new Peak(Math.Log(height / Summit), centre, weights);
        }
    }

    public double Evaluate(ReadOnlySpan<double> z)
    {
        // Peaks are compared by their logarithms, so that only the highest needs an exponential.
        var highest = double.NegativeInfinity;
        foreach (var (logHeight, centre, weights) in _peaks)
        {
            var distance = 0.0;
            for (var i = 0; i < z.Length; i++)
            {
                distance += weights[i] * (z[i] - centre[i]) * (z[i] - centre[i]);
            }

            highest = Math.Max(highest, logHeight - (distance / (2 * z.Length)));
        }

        var depth = BbobTransforms.Oscillate(Summit * (1 - Math.Exp(highest)));
        return depth * depth;
    }

    private readonly record struct Peak(double LogHeight, double[] Centre, double[] Weights);
}
