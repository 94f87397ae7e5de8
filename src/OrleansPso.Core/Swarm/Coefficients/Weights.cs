namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>The coefficients of one move: w, c1 and c2.</summary>
internal readonly record struct Weights(double Inertia, double Cognitive, double Social)
{
    /// <summary>χ = 2/|2 − C − √(C² − 4C)| for C = c1 + c2 above 4 (Clerc and Kennedy 2002).</summary>
    public double Constriction
    {
        get
        {
            var sum = Cognitive + Social;
            return 2 / Math.Abs(2 - sum - Math.Sqrt(Math.Max(0, (sum * sum) - (4 * sum))));
        }
    }

    /// <summary>All three, multiplied by χ.</summary>
    public Weights Constricted()
    {
        var factor = Constriction;
        return new(factor * Inertia, factor * Cognitive, factor * Social);
    }
}
