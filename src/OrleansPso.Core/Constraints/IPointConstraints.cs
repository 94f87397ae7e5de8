namespace OrleansPso.Core.Constraints;

/// <summary>Constraints over the variables alone, which are checked before a launch. Thread-safe, and cheap enough to call often.</summary>
internal interface IPointConstraints
{
    int Count { get; }

    bool IsEquality(int i);

    /// <summary>How far a residual may pass 0, on either side for an equality, and still count as met.</summary>
    double Tolerance(int i);

    /// <summary>An inequality is met at or below 0; an equality gives the signed difference of its sides. NaN is never met.</summary>
    void Measure(ReadOnlySpan<double> point, Span<double> residuals);
}
