using OrleansPso.Core.Constraints;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The surrogate of one constraint over outputs. It models the excess as it is up to a unit, and beyond that its logarithm.</summary>
/// <param name="Unit">0 for a constraint that says only yes or no, which is modelled as −1 or 1.</param>
/// <param name="Fit">Of the compressed excesses.</param>
internal sealed record ConstraintModel(double Unit, KernelFit Fit)
{
    // In upper quartiles of the sizes, since many results lie on a constraint that is active.
    private const double UnitSize = 30;
    private const double Largest = 1e3;

    /// <inheritdoc cref="KernelFit.Noise"/>
    public double Noise => Fit.Noise * (Unit == 0 ? 1 : Unit);

    public static double UnitFor(double[] excesses)
    {
        var sizes = excesses.Select(Math.Abs).Where(size => size is > 0 and < Violations.Undefined).Order().ToArray();
        return excesses.Distinct().Count() == 2 && excesses.Length > 3 && excesses.Min() <= 0 && excesses.Max() > 0 ? 0
            : sizes.Length == 0 ? 1
            : UnitSize * sizes[sizes.Length * 3 / 4];
    }

    public static double Compress(double excess, double unit) =>
        unit == 0 ? (excess > 0 ? 1 : -1)
        : Math.Abs(excess) <= unit ? excess / unit
        : Math.CopySign(1 + Math.Log(Math.Min(Math.Abs(excess) / unit, Largest)), excess);

    public static ConstraintModel Read(BinaryReader reader) => new(reader.ReadDouble(), KernelFit.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Unit);
        Fit.Write(writer);
    }

    /// <summary>The expected excess at the position whose terms these are.</summary>
    public double Excess(Kernel kernel, ReadOnlySpan<double> terms) => Fit.At(kernel, terms) switch
    {
        var compressed when Unit == 0 => compressed,
        >= -1 and <= 1 and var compressed => Unit * compressed,
        var compressed => Math.CopySign(Unit * Math.Exp(Math.Abs(compressed) - 1), compressed),
    };
}
