using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Benchmarks;

/// <summary>The least error f − f_opt of one run, as it passed a number of evaluations.</summary>
internal readonly record struct BbobReading(int Function, int Instance, long Budget, double Error);

/// <summary>An optimizer's readings. Its score is the share of the targets 10², 10^1.8, … 10⁻⁸ that they have reached.</summary>
internal sealed record BbobScores(string Name, IReadOnlyList<BbobReading> Readings)
{
    public const double LastTarget = 1e-8;

    private static readonly double[] Targets = [.. Enumerable.Range(0, 51).Select(k => Math.Pow(10, (10 - k) / 5.0))];

    public static double ShareReached(double error) => (double)Targets.Count(target => error <= target) / Targets.Length;

    /// <summary>NaN if there is no such reading.</summary>
    public double At(long budget, int firstFunction = 1, int lastFunction = BbobSuite.Functions) =>
        Readings
            .Where(reading => reading.Budget == budget && reading.Function >= firstFunction && reading.Function <= lastFunction)
            .Select(reading => ShareReached(reading.Error))
            .DefaultIfEmpty(double.NaN)
            .Average();
}
