using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Tables;

/// <summary>Reads the dates and times of one column as days since 1970. Only the other cells can tell what <c>01/02/2024</c> means.</summary>
/// <param name="column">All its cells. They are looked at only if one is in doubt.</param>
/// <param name="dayFirst">What the user has said of that.</param>
internal sealed partial class Dates(IEnumerable<string> column, bool? dayFirst)
{
    private const int Months = 12;

    // Years of two digits from this one on belong to the last century.
    private const int PivotYear = 50;

    private bool? _dayFirst = dayFirst;

    public static bool IsDate(string cell) =>
        YearLast().IsMatch(cell) || IsTimeOfDay(cell) || ((YearFirst().IsMatch(cell) || WithMonthName().IsMatch(cell)) && !double.IsNaN(Days(cell)));

    public static bool IsTimeOfDay(string cell) => cell.Contains(':') && Clock().IsMatch(cell);

    /// <summary>NaN for text that is none.</summary>
    /// <exception cref="FormatException">It could be either of two dates.</exception>
    public double Read(string cell)
    {
        if (Clock().Match(cell) is { Success: true } clock)
        {
            return ((((Part(clock, "hours") * 60) + Part(clock, "minutes")) * 60) + Part(clock, "seconds")) / TimeSpan.SecondsPerDay;
        }

        if (YearLast().Match(cell) is not { Success: true } date)
        {
            return IsDate(cell) ? Days(cell) : double.NaN;
        }

        var (first, second, year) = (Part(date, "first"), Part(date, "second"), Part(date, "year"));
        var (day, month) = first == second || (_dayFirst ??= Settle(date)) ? (first, second) : (second, first);
        return Days(FormattableString.Invariant($"{year + (year < PivotYear ? 2000 : year < 100 ? 1900 : 0)}-{month:00}-{day:00}{date.Groups["time"].Value.TrimStart(',')}"));
    }

    private static double Part(Match match, string name) =>
        match.Groups[name] is { Success: true } part ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    private static double Days(string text) =>
        DateTimeOffset.TryParse(text.Replace(" UTC", "Z", StringComparison.Ordinal), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
            ? (moment - DateTimeOffset.UnixEpoch).TotalDays
            : double.NaN;

    /// <summary>Where dates are written with dots, the day comes first.</summary>
    private bool Settle(Match date) =>
        column.Select(cell => YearLast().Match(cell)).FirstOrDefault(other => Math.Max(Part(other, "first"), Part(other, "second")) > Months) is { } telling
            ? Part(telling, "first") > Months
            : date.Groups["mark"].Value == "." ? true
            : throw new FormatException($"the date '{date.Value}' is ambiguous; set day_first = true or false beside the table's file, or write dates as 2024-12-31");

    [GeneratedRegex(@"\A[0-9]{4}([-/][0-9]{1,2}\z|(?<mark>[-/.])[0-9]{1,2}\k<mark>[0-9]{1,2}([T ]|\z))")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"\A(?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})(?<time>,? +[0-9]{1,2}:.*)?\z")]
    private static partial Regex YearLast();

    // Without a year, .NET would take this one.
    [GeneratedRegex(@"\A([0-9]{1,2}[ -]\p{L}{3,9}\.?[ -][0-9]{2,4}|\p{L}{3,9}\.?[ -]([0-9]{1,2},? )?[0-9]{4})\b")]
    private static partial Regex WithMonthName();

    [GeneratedRegex(@"\A(?<hours>[0-9]{1,6}):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]([.,][0-9]+)?))?\z")]
    private static partial Regex Clock();
}
