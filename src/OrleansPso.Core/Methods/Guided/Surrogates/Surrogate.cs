using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The mean of a Gaussian process through the results near a search, for the objective and each constraint over outputs. Immutable.</summary>
internal sealed class Surrogate(Kernel kernel, double[] weights, double[] coefficients, IReadOnlyList<ConstraintModel> constraints) : IWritable
{
    public static Surrogate Read(BinaryReader reader, Layout layout) =>
        new(
            new Kernel(SearchDistribution.Read(reader, layout), reader.ReadList(BinaryFormat.ReadDoubles)),
            reader.ReadDoubles(),
            reader.ReadDoubles(),
            reader.ReadList(ConstraintModel.Read));

    public void Write(BinaryWriter writer)
    {
        kernel.Frame.Write(writer);
        writer.WriteList(kernel.Sites, site => writer.WriteDoubles(site));
        writer.WriteDoubles(weights);
        writer.WriteDoubles(coefficients);
        writer.WriteList(constraints, constraint => constraint.Write(writer));
    }

    /// <summary>The expected fitness. Its value is on the <see cref="BoxCoxTransform"/> of the fit, so it compares only with other predictions.</summary>
    public Fitness Predict(double[] position)
    {
        Span<double> terms = stackalloc double[kernel.Terms * kernel.Stride], row = stackalloc double[kernel.Stride];
        kernel.Compare(position, 0, terms);
        kernel.Mix(weights, terms, 0, row);
        var violation = 0.0;
        for (var c = 0; c < constraints.Count; c++)
        {
            violation += constraints[c].Excess(row);
        }

        return Fitness.Of(Goal.Minimize, VectorSums.Dot(row, coefficients), violation);
    }
}
