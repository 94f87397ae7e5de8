using System.Diagnostics;
using System.Globalization;

namespace OrleansPso.Benchmarks;

/// <summary>One of SciPy's solvers in a process of its own, which asks this one for each evaluation.</summary>
internal static class ScipyPeer
{
    /// <summary>The error of each point that it evaluates, without end.</summary>
    public static IEnumerable<double> Errors(string method, ConstrainedProblem problem, int seed)
    {
        var start = new ProcessStartInfo(PeerProgram.Python, [PeerProgram.PathOf("scipy_constrained.py"), method, $"{problem.Lower.Length}", $"{seed}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        try
        {
            while (true)
            {
                var line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{method} has ended. It needs Debian's python3-scipy.");
                double[] point = [.. line.Split(' ').Select((share, d) => double.Lerp(problem.Lower[d], problem.Upper[d], Parse(share)))];
                yield return problem.ErrorAt(point);
                process.StandardInput.WriteLine(string.Join(' ', problem.Constraints(point).Prepend(problem.Objective(point)).Select(Text)));
            }
        }
        finally
        {
            process.Kill();
        }
    }

    private static double Parse(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);
}
