namespace OrleansPso.Core.Constraints;

/// <summary>Turns the residuals of constraints into the one number by which infeasible points are compared.</summary>
internal static class Violations
{
    /// <summary>Stands for a residual that is not a number: worse than any other, yet finite in a sum.</summary>
    public const double Undefined = 1e300;

    private const int StackLimit = 256;

    /// <summary>The sum of the amounts by which the constraints are missed: 0 exactly when the point is feasible.</summary>
    public static double ViolationAt(this IPointConstraints constraints, ReadOnlySpan<double> point)
    {
        var residuals = constraints.Count <= StackLimit ? stackalloc double[constraints.Count] : new double[constraints.Count];
        constraints.Measure(point, residuals);
        return constraints.ViolationOf(residuals);
    }

    /// <summary>The number of a constraint that a point misses, if any.</summary>
    public static int? FirstMissed(this IPointConstraints constraints, ReadOnlySpan<double> point)
    {
        var residuals = new double[constraints.Count];
        constraints.Measure(point, residuals);
        return residuals.Index().Where(each => constraints.Excess(each.Index, each.Item) > 0).Select(each => (int?)each.Index).FirstOrDefault();
    }

    public static double ViolationOf(this IPointConstraints constraints, ReadOnlySpan<double> residuals)
    {
        var sum = 0.0;
        for (var i = 0; i < residuals.Length; i++)
        {
            sum += constraints.Excess(i, residuals[i]);
        }

        return sum;
    }

    /// <summary>The amount by which one constraint is missed, beyond its tolerance.</summary>
    private static double Excess(this IPointConstraints constraints, int i, double residual) =>
        double.IsNaN(residual)
            ? Undefined
            : Math.Clamp((constraints.IsEquality(i) ? Math.Abs(residual) : residual) - constraints.Tolerance(i), 0, Undefined);
}
