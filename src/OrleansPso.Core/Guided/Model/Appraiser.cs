namespace OrleansPso;

/// <summary>Says what a position would come to, without an evaluation. For one thread.</summary>
internal sealed class Appraiser(SwarmSetup setup, Surrogate surrogate)
{
    private readonly double[] _point = new double[setup.Space.Dimensions];

    /// <summary>Repairs a position within the bounds, in place, so that it meets the constraints over variables, and predicts its fitness.</summary>
    public Fitness Appraise(double[] position, ref RandomStream random) =>
        setup.Constraints is not null && setup.Landing.Settle(position, _point, [], ref random) is > 0 and var violation
            ? Fitness.Rejected(violation)
            : surrogate.Predict(position);
}
