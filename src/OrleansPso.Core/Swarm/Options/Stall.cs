namespace OrleansPso;

/// <summary>A run has stalled once its best has gained no more than a tolerance over a number of iterations.</summary>
/// <param name="Iterations">How many iterations to wait.</param>
/// <param name="Tolerance">The largest absolute gain that still counts as none.</param>
public sealed record Stall(long Iterations, double Tolerance = 0);
