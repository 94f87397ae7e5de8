namespace OrleansPso;

/// <summary>What is known of the mean of a goal at a point of a noisy run's answer. It rests only on evaluations made after that point was chosen, so luck does not flatter it.</summary>
public sealed record Estimate
{
    /// <summary>Of the interval, and of the claim that a point is feasible.</summary>
    internal const double Confidence = 0.95;

    internal Estimate(int count, double lower, double upper, bool isFeasible) => (Count, Lower, Upper, IsFeasible) = (count, lower, upper, isFeasible);

    /// <summary>How many evaluations the value is the mean of. It is 1 until the run confirms its answer, and the value is then a lucky draw.</summary>
    public int Count { get; }

    /// <summary>The lower end of a 95% confidence interval for the true mean; NaN for a single draw.</summary>
    public double Lower { get; }

    /// <summary>The upper end of that interval.</summary>
    public double Upper { get; }

    /// <summary>Whether the means of all constraints over outputs are met, with that confidence.</summary>
    internal bool IsFeasible { get; }

    internal static Estimate OfOneDraw(bool hasOutputConstraints) => new(1, double.NaN, double.NaN, !hasOutputConstraints);
}
