using System.Globalization;
using Fastenshtein;

namespace OrleansPso.Problems.Text;

/// <summary>Pieces of error messages. They stay short, however long the input that they repeat.</summary>
internal static class Wording
{
    /// <summary>Finding the nearest word takes time, so no reading looks for more of them than anyone would read.</summary>
    public const int MostSuggestions = 20;

    private const int LongestQuote = 80;
    private const int LongestList = 24;

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>As a problem file may give it.</summary>
    public static string Duration(TimeSpan time) =>
        double.IsInteger(time.TotalHours) ? $"{Number(time.TotalHours)} h"
        : double.IsInteger(time.TotalMinutes) ? $"{Number(time.TotalMinutes)} min"
        : $"{Number(time.TotalSeconds)} s";

    public static string Megabytes(long bytes) => $"{Count(bytes / ProblemLimits.Megabyte)} MB";

    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text, int longest = LongestQuote)
    {
        var printable = string.Concat(text.Take(longest).Select(c => IsHidden(c) ? $"\\u{(int)c:X4}" : c.ToString()));
        return text.Length > longest ? printable + "..." : printable;
    }

    public static string List(IEnumerable<string> items)
    {
        var first = items.Take(LongestList + 1).Select(item => Shorten(item)).ToList();
        return string.Join(", ", first.Take(LongestList)) + (first.Count > LongestList ? ", ..." : "");
    }

    /// <summary>The end of a sentence about an unknown word: the nearest valid one, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> valid)
    {
        var candidates = valid.ToList();
        return Nearest(word, candidates) is { } nearest ? $"; did you mean {Quote(nearest)}?"
            : candidates.Count == 0 ? ""
            : $"; expected one of: {List(candidates)}";
    }

    /// <summary>The candidate of which the word could be a misspelling or a short form.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var typed = Shorten(word).ToLowerInvariant();
        var (nearest, least) = ((string?)null, int.MaxValue);
        foreach (var candidate in candidates)
        {
            var meant = Shorten(candidate).ToLowerInvariant();
            var distance = Levenshtein.Distance(typed, meant);
            var (shorter, longer) = typed.Length < meant.Length ? (typed, meant) : (meant, typed);
            var isPlausible = (distance < longer.Length && distance <= Math.Min((longer.Length + 2) / 3, Math.Max(3, longer.Length / 4)))
                || (shorter.Length >= 3 && longer.Contains(shorter, StringComparison.Ordinal));
            if (isPlausible && distance < least)
            {
                (nearest, least) = (candidate, distance);
            }
        }

        return nearest;
    }

    // With an accent that is a character of its own, or one of no width, two different words look the same.
    private static bool IsHidden(char c) => char.IsControl(c) || c is >= '\u0300' and <= '\u036F' || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
}
