using System.Globalization;
using OrleansPso.Core.TestFunctions.Bbob;
using OrleansPso.Core.TestFunctions.Formulas;

namespace OrleansPso.Core.TestFunctions;

/// <summary>The functions that a problem file can name.</summary>
internal static class BuiltInFunctions
{
    private const string BbobPattern = "bbob:F:I";

    private static readonly Entry[] Classics =
    [
        new("sphere", ClassicFunctions.Sphere),
        new("rosenbrock", ClassicFunctions.Rosenbrock, MinDimensions: 2),
        new("rastrigin", ClassicFunctions.Rastrigin),
        new("ackley", ClassicFunctions.Ackley),
        new("griewank", ClassicFunctions.Griewank),
        new("schwefel", ClassicFunctions.Schwefel),
        new("peaks", ClassicFunctions.Peaks, MinDimensions: 2, MaxDimensions: 2, Optimum: -6.551133332835840),
    ];

    /// <summary>The names that take no numbers: all but <c>bbob:F:I</c>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Classics.Select(entry => entry.Name)];

    /// <summary>Ignores letter case. Throws <see cref="ArgumentException"/> for an unknown name or unsuitable dimensions.</summary>
    public static BuiltInFunction Create(string name, int dimensions)
    {
        var parts = name.Split(':', StringSplitOptions.TrimEntries);
        if (parts[0].Equals("bbob", StringComparison.OrdinalIgnoreCase))
        {
            return parts.Length == 3
                && int.TryParse(parts[1], CultureInfo.InvariantCulture, out var function)
                && int.TryParse(parts[2], CultureInfo.InvariantCulture, out var instance)
                ? BbobSuite.Create(function, instance, dimensions)
                : throw new ArgumentException($"A BBOB function is written \"{BbobPattern}\" with its number and instance, such as \"bbob:8:1\", not \"{name}\".");
        }

        var entry = Array.Find(Classics, entry => entry.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"There is no built-in function '{name}'. Choose from {string.Join(", ", Names)} and {BbobPattern}.");
        if (dimensions < entry.MinDimensions || dimensions > entry.MaxDimensions)
        {
            var needed = entry.MinDimensions == entry.MaxDimensions ? "exactly" : "at least";
            throw new ArgumentException($"The function '{entry.Name}' needs {needed} {entry.MinDimensions} variables, but has {dimensions}.");
        }

        return new BuiltInFunction(entry.Formula, entry.Optimum);
    }

    private sealed record Entry(
        string Name, Func<ReadOnlySpan<double>, double> Formula, int MinDimensions = 1, int MaxDimensions = int.MaxValue, double Optimum = 0);
}
