using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>One output of a surrogate: the weights of the kernel's terms, and a coefficient for each site.</summary>
internal sealed record KernelFit(double[] Weights, double[] Coefficients)
{
    /// <summary>The standard deviation of what it puts down to noise. Only a fit that was just made knows it.</summary>
    public double Noise { get; init; }

    public static KernelFit Read(BinaryReader reader) => new(reader.ReadDoubles(), reader.ReadDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Weights);
        writer.WriteDoubles(Coefficients);
    }

    /// <summary>Its value at the position for which <see cref="Kernel.Compare"/> has filled in the terms.</summary>
    public double At(Kernel kernel, ReadOnlySpan<double> terms)
    {
        Span<double> row = stackalloc double[kernel.Stride];
        kernel.Mix(Weights, terms, 0, row);
        return VectorSums.Dot(row, Coefficients);
    }
}
