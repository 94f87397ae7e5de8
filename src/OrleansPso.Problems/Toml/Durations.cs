using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Toml;

/// <summary>Times as people write them: <c>90</c> seconds, <c>"90s"</c>, <c>"1h30m"</c>, <c>"2 hours"</c>, <c>"1:30:00"</c>.</summary>
internal static partial class Durations
{
    public const string Examples = "a time such as 90s, 10m, 1h30m or 2d";

    /// <summary>Null if it is not a time, or is out of range.</summary>
    public static TimeSpan? Parse(string text) => Seconds(text.Trim()) is var seconds && IsInRange(seconds) ? TimeSpan.FromSeconds(seconds) : null;

    public static TimeSpan AsDuration(this TomlValue setting)
    {
        var seconds = setting.Value switch { long whole => whole, double number => number, string text => Seconds(text.Trim()), _ => double.NaN };
        return double.IsNaN(seconds) ? throw setting.Expected("a time such as \"90s\", \"10m\", \"1h30m\", \"2d\" or a number of seconds")
            : !IsInRange(seconds) ? throw setting.Expected($"from 1 ms to {ProblemLimits.Duration.Days} days")
            : TimeSpan.FromSeconds(seconds);
    }

    private static bool IsInRange(double seconds) => seconds >= 0.001 && seconds <= ProblemLimits.Duration.TotalSeconds;

    private static double Seconds(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
        {
            return seconds;
        }

        if (Clock().Match(text) is { Success: true } clock)
        {
            return clock.Groups.Values.Skip(1).Aggregate(0.0, (total, part) => (total * 60) + Number(part.Value));
        }

        var match = Amounts().Match(text);
        return match.Success
            ? match.Groups["amount"].Captures.Zip(match.Groups["unit"].Captures, (amount, unit) => Number(amount.Value) * SecondsIn(unit.Value)).Sum()
            : double.NaN;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double SecondsIn(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" or "msec" or "millisecond" or "milliseconds" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        "w" or "week" or "weeks" => 604_800,
        _ => double.NaN,
    };

    // "10:30" is refused, since it could be hours or minutes.
    [GeneratedRegex("^([0-9]+):([0-5][0-9]):([0-5][0-9])$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(?>(?<amount>[0-9]+(\.[0-9]+)?|\.[0-9]+)\s*(?<unit>[A-Za-z]+)\s*)+$")]
    private static partial Regex Amounts();
}
