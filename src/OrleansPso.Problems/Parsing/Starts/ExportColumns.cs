namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>The header of a CSV export, on which writing one and starting from one agree.</summary>
internal static class ExportColumns
{
    /// <summary>Goes before a variable whose name is that of a fixed column.</summary>
    public const string VariablePrefix = "variables.";

    /// <summary>Goes before an output whose name is taken.</summary>
    public const string OutputPrefix = "outputs.";

    /// <summary>Goes before the sides of each constraint, which come last.</summary>
    public const string ConstraintPrefix = "constraints.";

    /// <summary>The columns that every export has, beside its variables and outputs.</summary>
    public static IReadOnlyList<string> Fixed { get; } = ["iteration", "particle", "status", "value", "feasible", "error", "silo", "started", "seconds"];

    public static string OutputNamed(string column) => column.StartsWith(OutputPrefix, StringComparison.Ordinal) ? column[OutputPrefix.Length..] : column;
}
