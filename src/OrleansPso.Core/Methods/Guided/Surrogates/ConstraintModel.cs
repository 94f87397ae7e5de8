using OrleansPso.Core.Constraints;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The surrogate of one constraint over outputs. It models asinh(g/unit), which is linear where it matters and tames the rest.</summary>
internal sealed record ConstraintModel(double Unit, double[] Coefficients)
{
    private const double UnitsPerMedian = 10;
    private const double Largest = 1e3;

    public static double UnitFor(IEnumerable<double> residuals)
    {
        var sizes = residuals.Select(Math.Abs).Where(size => size is > 0 and < Violations.Undefined).Order().ToArray();
        return sizes.Length == 0 ? 1 : UnitsPerMedian * sizes[sizes.Length / 2];
    }

    public static double Compress(double residual, double unit) =>
        Math.Asinh(double.IsNaN(residual) ? Largest : Math.Clamp(residual / unit, -Largest, Largest));

    public static ConstraintModel Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Unit);
        writer.WriteDoubles(Coefficients);
    }

    /// <summary>By how much the constraint is expected to be missed, at the position whose row of the kernel this is.</summary>
    public double Excess(ReadOnlySpan<double> row) => VectorSums.Dot(row, Coefficients) is > 0 and var excess ? Unit * Math.Sinh(excess) : 0;
}
