using System.Globalization;
using System.Text;

namespace OrleansPso.Storage.Runs;

/// <summary>A run's name is typed on command lines and is part of URLs and of the names of downloaded files.</summary>
internal static class RunNames
{
    public const int MaxLength = 100;

    /// <exception cref="ArgumentException">The name is not allowed; the message is fit for users.</exception>
    public static void Validate(string name)
    {
        if (Objection(name) is { } objection)
        {
            throw new ArgumentException(objection);
        }
    }

    /// <summary>Why a run can't have this name, or null if it can.</summary>
    public static string? Objection(string name)
    {
        if (name.Length is 0 or > MaxLength)
        {
            return $"A run name has 1 to {MaxLength} characters, but this one has {name.Length}.";
        }

        var shown = ReplaceWhere(name, IsInvisible, '?');
        var fault = name switch
        {
            _ when name.Any(IsSeparator) => "contain '/' or '\\'",
            _ when shown != name => "contain control or invisible characters",
            ['.' or '-', ..] => "begin with '.' or '-'",
            _ when name.Trim() != name => "begin or end with a space",
            _ => null,
        };
        return fault is null ? null : $"The run name '{shown}' is not allowed: a name can't {fault}.";
    }

    /// <summary>The default name for the runs of a problem file. It is always valid, and leaves room for a suffix.</summary>
    public static string FromFileName(string path)
    {
        const int Longest = MaxLength - 10;
        var stem = Path.GetFileNameWithoutExtension(path);
        var name = ReplaceWhere(
            stem[..Math.Min(stem.Length, Longest)],
            rune => IsInvisible(rune) || Rune.IsWhiteSpace(rune) || rune.Value is '/' or '\\',
            '-').Trim('.', '-');
        return name.Length > 0 ? name : "run";
    }

    private static bool IsSeparator(char character) => character is '/' or '\\';

    // A broken surrogate is enumerated as the replacement character.
    private static bool IsInvisible(Rune rune) =>
        rune == Rune.ReplacementChar
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;

    private static string ReplaceWhere(string text, Func<Rune, bool> unwanted, char replacement) =>
        string.Concat(text.EnumerateRunes().Select(rune => unwanted(rune) ? new Rune(replacement) : rune));
}
