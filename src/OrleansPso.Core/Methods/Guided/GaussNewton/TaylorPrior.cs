using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>How far from linear the residuals are over a search's first radius, and how noisy. All are variances, beside 1 for a linear term.</summary>
/// <param name="Weights">For each dimension. The product of two is the variance of their quadratic term.</param>
/// <param name="Remainder">That of the cubic terms, which the model leaves out, for a weight of 1.</param>
/// <param name="Noise">That of a result itself, as from a solver's tolerance or a few printed digits.</param>
internal sealed record TaylorPrior(double[] Weights, double Remainder, double Noise)
{
    private const double Least = 1e-3;
    private const double Most = 1e3;
    private const double LeastNoise = 1e-30;
    private const double MostNoise = 1e-2;

    public static TaylorPrior AtFirst(int rank) => new([.. Enumerable.Repeat(0.5, rank)], Remainder: 0.1, Noise: 1e-12);

    public static TaylorPrior Read(BinaryReader reader) => new(reader.ReadDoubles(), reader.ReadDouble(), reader.ReadDouble());

    /// <summary>The same for a region of so many first radii.</summary>
    public TaylorPrior Within(double radius) => new(Rows.Scaled(radius, Weights), radius * Remainder, Noise / (radius * radius));

    /// <summary>Each of its parts times that of another.</summary>
    public TaylorPrior Times(TaylorPrior factors) => new(
        [.. Weights.Zip(factors.Weights, (weight, factor) => Math.Clamp(weight * factor, Least, Most))],
        Math.Clamp(Remainder * factors.Remainder, Least, Most),
        Math.Clamp(Noise * factors.Noise, LeastNoise, MostNoise));

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Weights);
        writer.Write(Remainder);
        writer.Write(Noise);
    }
}
