using OrleansPso.Core.Constraints;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Says what a position would come to, without an evaluation.</summary>
internal sealed class Predictor(SwarmSetup setup, Layout layout, Surrogate surrogate)
{
    /// <summary>Moves a position within the bounds, in place, onto the constraints over variables, and predicts its fitness.</summary>
    public Fitness Predict(double[] position) =>
        Project(setup, layout, position) is > 0 and var violation ? Fitness.Rejected(violation) : surrogate.Predict(position);

    /// <summary>Only the quick part of a <see cref="Repair"/>: hundreds of positions are appraised for each that is evaluated.</summary>
    public static double Project(SwarmSetup setup, Layout layout, double[] position)
    {
        if (setup.Constraints is not { } constraints)
        {
            return 0;
        }

        var point = new double[position.Length];
        setup.Space.Decode(position, point);
        var candidate = new Candidate(setup.Space, constraints, position, point);
        candidate.Measure();
        Projection.Apply(candidate, layout.Reals);
        return candidate.Violation;
    }
}
