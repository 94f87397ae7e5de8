using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Tables;

/// <summary>What a problem file says about a table, where its text alone can't tell.</summary>
/// <param name="Columns">Names for all columns, in place of any header.</param>
/// <param name="After">The table begins after the last line that matches, and ends at the next text.</param>
/// <param name="DayFirst">How to read a date such as 01/02/2024.</param>
internal sealed record TableOptions(IReadOnlyList<string>? Columns = null, Regex? After = null, bool? DayFirst = null)
{
    public override string ToString() => $"{string.Join(',', Columns ?? [])} {After} {DayFirst}";
}
