using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>How much of the objective is put down to each <see cref="KernelTerm"/>, and how much to noise. The largest is 1.</summary>
internal sealed record KernelWeights(double[] Terms, double Noise)
{
    private const double Least = 1e-11;
    private const double LargestStep = 10;

    // A weight that sinks far below the roughest has no effect, and would only be slow to come back.
    private const double LeastShareOfRoughest = 0.01;

    public static KernelWeights Read(BinaryReader reader) => new(reader.ReadDoubles(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Terms);
        writer.Write(Noise);
    }

    /// <summary>
    /// One step toward the weights of greatest likelihood: each is multiplied by the ratio of what its term explained
    /// to what it was expected to explain. The last entry of both arrays is for the noise.
    /// </summary>
    public KernelWeights Revised(double[] explained, double[] expected, double leastQuadraticShare)
    {
        var terms = Terms[..(explained.Length - 1)].Select((weight, k) => weight * Step(k)).ToArray();
        var noise = Noise * Step(terms.Length);
        var (largest, roughest) = (Math.Max(terms.Max(), noise), Math.Max(terms[(int)KernelTerm.InverseMultiquadric], noise));
        return new(
            [.. terms.Select((weight, k) => Bounded(weight, LeastShare((KernelTerm)k)))],
            Bounded(noise, LeastShareOfRoughest * LeastShareOfRoughest));

        double Step(int k) => explained[k] / expected[k] is > 0 and var ratio ? Math.Clamp(ratio, 1 / LargestStep, LargestStep) : 1;

        double LeastShare(KernelTerm term) => term switch
        {
            KernelTerm.Slope or KernelTerm.Bowl => 1,
            KernelTerm.Quadratic => leastQuadraticShare,
            _ => LeastShareOfRoughest,
        };

        double Bounded(double weight, double share) => Math.Max(Least, Math.Max(weight, share * roughest) / largest);
    }
}
