namespace OrleansPso.Core.Results;

/// <summary>
/// All the numbers of one result: its goals, then its constraints, then its residuals. Every goal is minimized, and every
/// constraint is met at or below 0. Nobody changes it once it is made.
/// </summary>
internal sealed class ResultVector
{
    private readonly double[] _numbers;
    private readonly int _goals;
    private readonly int _constraints;

    public ResultVector(ReadOnlySpan<double> goals, ReadOnlySpan<double> constraints, ReadOnlySpan<double> residuals)
    {
        _numbers = [.. goals, .. constraints, .. residuals];
        _goals = goals.Length;
        _constraints = constraints.Length;
    }

    /// <summary>At least one.</summary>
    public ArraySegment<double> Goals => new(_numbers, 0, _goals);

    public ArraySegment<double> Constraints => new(_numbers, _goals, _constraints);

    /// <summary>As <see cref="Results.Residuals.Sketch"/> gives them.</summary>
    public ArraySegment<double> Residuals => new(_numbers, _goals + _constraints, _numbers.Length - _goals - _constraints);
}
