using OrleansPso.Core.Constraints;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Says what a position would come to, without an evaluation. For one thread.</summary>
internal sealed class Predictor(SwarmSetup setup, Layout layout, Surrogate surrogate)
{
    private readonly double[] _point = new double[setup.Space.Dimensions];

    /// <summary>Moves a position within the bounds, in place, onto the constraints over variables, and predicts its fitness.</summary>
    public Fitness Predict(double[] position) => Project(position) is > 0 and var violation ? Fitness.Rejected(violation) : surrogate.Predict(position);

    /// <summary>Only the quick part of a <see cref="Repair"/>: hundreds of positions are appraised for each that is evaluated.</summary>
    private double Project(double[] position)
    {
        if (setup.Constraints is not { } constraints)
        {
            return 0;
        }

        setup.Space.Decode(position, _point);
        var candidate = new Candidate(setup.Space, constraints, position, _point);
        candidate.Measure();
        Projection.Apply(candidate, layout.Reals);
        return candidate.Violation;
    }
}
