namespace OrleansPso.Core.TestFunctions.Formulas;

/// <summary>A test function in a fixed number of dimensions. Thread-safe.</summary>
internal sealed class BuiltInFunction(Func<ReadOnlySpan<double>, double> formula, double optimum)
{
    /// <summary>The least value within the function's customary bounds.</summary>
    public double Optimum => optimum;

    public double Evaluate(ReadOnlySpan<double> point) => formula(point);
}
