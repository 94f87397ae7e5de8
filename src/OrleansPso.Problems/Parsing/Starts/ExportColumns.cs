namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>The header of a CSV export, on which writing one and starting from one agree.</summary>
internal static class ExportColumns
{
    /// <summary>Goes before a variable whose name is that of a fixed column.</summary>
    public const string VariablePrefix = "variables.";

    /// <summary>Goes before an output whose name is taken.</summary>
    public const string OutputPrefix = "outputs.";

    /// <summary>Goes before the sides of each constraint, which follow the fixed columns.</summary>
    public const string ConstraintPrefix = "constraints.";

    /// <summary>Goes before the count and the intervals of a mean, which come last.</summary>
    public const string EstimatePrefix = "estimate.";

    /// <summary>It follows the constraints.</summary>
    public const string Trial = "trial";

    /// <summary>In its place where a variable or an output is named so. That keeps its name, since programs may read it.</summary>
    public const string TrialIfTaken = "pso.trial";

    /// <summary>The columns that every export has, beside its variables and outputs.</summary>
    public static IReadOnlyList<string> Fixed { get; } = ["iteration", "particle", "status", "value", "feasible", "error", "silo", "started", "seconds"];

    /// <summary>Whether a column of an export is neither a variable nor an output.</summary>
    public static bool IsOwn(string[] header, int cell)
    {
        var name = header[cell].Trim();
        if (name.Equals(Trial, StringComparison.OrdinalIgnoreCase))
        {
            var followsFixedColumns = header.Take(cell).Any(other => other.Trim() == Fixed[^1]);
            return followsFixedColumns && !header.Any(other => other.Trim() == TrialIfTaken);
        }

        return name == TrialIfTaken || Fixed.Contains(name, StringComparer.OrdinalIgnoreCase)
            || name.StartsWith(ConstraintPrefix, StringComparison.Ordinal) || name.StartsWith(EstimatePrefix, StringComparison.Ordinal);
    }

    public static string OutputNamed(string column) => column.StartsWith(OutputPrefix, StringComparison.Ordinal) ? column[OutputPrefix.Length..] : column;
}
