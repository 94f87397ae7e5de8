using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The mean of a Gaussian process through the results near a search, for the objective and each constraint over outputs. Immutable.</summary>
internal sealed record Surrogate(Kernel Kernel, BoxCoxTransform Transform, KernelFit Objective, IReadOnlyList<ConstraintModel> Constraints) : IWritable
{
    private const double EvenOdds = 0.5;

    /// <summary>Where evaluations fail nearby, a surrogate that is 1 at those and 0 at the others.</summary>
    public Surrogate? Failures { get; init; }

    /// <summary>Under noise: by how many of its standard deviations each constraint is to be met.</summary>
    public double Margin { get; init; }

    public static Surrogate Read(BinaryReader reader, Layout layout) =>
        new(
            new Kernel(SearchDistribution.Read(reader, layout), reader.ReadList(BinaryFormat.ReadDoubles)),
            BoxCoxTransform.Read(reader),
            KernelFit.Read(reader),
            reader.ReadList(ConstraintModel.Read))
        {
            Failures = reader.ReadOptional(_ => Read(reader, layout)),
        };

    public void Write(BinaryWriter writer)
    {
        Kernel.Frame.Write(writer);
        writer.WriteList(Kernel.Sites, site => writer.WriteDoubles(site));
        Transform.Write(writer);
        Objective.Write(writer);
        writer.WriteList(Constraints, constraint => constraint.Write(writer));
        writer.WriteOptional(Failures);
    }

    /// <summary>The expected fitness. Its value is on the <see cref="Transform"/> of the fit, so it compares only with other predictions.</summary>
    public Fitness Predict(double[] position)
    {
        Span<double> terms = stackalloc double[Kernel.Terms * Kernel.Stride];
        Kernel.Compare(position, 0, terms);
        var violation = Math.Max(0, FailureExcess(position));
        for (var c = 0; c < Constraints.Count; c++)
        {
            violation += Math.Max(0, Constraints[c].Excess(Kernel, terms) + (Margin * Constraints[c].Noise));
        }

        return Fitness.Of(Goal.Minimize, Objective.At(Kernel, terms), violation);
    }

    /// <summary>The value, on the transform of the fit, and then the excess of each constraint.</summary>
    public double[] Outputs(double[] position)
    {
        var terms = new double[Kernel.Terms * Kernel.Stride];
        Kernel.Compare(position, 0, terms);
        return [Objective.At(Kernel, terms), .. Constraints.Select(constraint => constraint.Excess(Kernel, terms))];
    }

    /// <summary>Above 0 where an evaluation is more likely to fail than not.</summary>
    public double FailureExcess(double[] position) => (Failures?.Predict(position).Value ?? 0) - EvenOdds;

    /// <summary>The objective about the frame's centre, on the transform of the fit.</summary>
    public Quadratic ExpandObjective() => Kernel.Expand(Objective);

    /// <summary>The excess of each constraint about the frame's centre, and last that of failing, if anything fails nearby.</summary>
    /// <param name="atCentre">The result at the centre, whose excesses are more exact than a fit.</param>
    public IEnumerable<Quadratic> ExpandConstraints(Outcome atCentre)
    {
        var terms = new double[Kernel.Terms * Kernel.Stride];
        Kernel.Compare(Kernel.Frame.Centre, 0, terms);
        foreach (var (c, model) in Constraints.Index())
        {
            var fitted = model.Excess(Kernel, terms);
            var measured = atCentre.ConstraintAt(c);
            var excess = model.Unit > 0 ? measured ?? fitted : measured <= 0 ? Math.Min(0, fitted) : fitted;
            yield return Kernel.Expand(model.Fit).Times(model.Unit > 0 ? Math.Max(model.Unit, Math.Abs(excess)) : 1) with { Value = excess };
        }

        if (Failures is not null)
        {
            yield return Failures.ExpandObjective() with { Value = Math.Min(0, FailureExcess(Kernel.Frame.Centre)) };
        }
    }
}
