namespace OrleansPso.Client;

/// <summary>How evaluations are exported.</summary>
public enum ExportFormat
{
    /// <summary>A table with a column for each variable and output.</summary>
    Csv,

    /// <summary>One JSON object a line.</summary>
    JsonLines,
}
