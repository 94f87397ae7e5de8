using OrleansPso.Core.Space;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Toml;

/// <summary>A value of a problem file that knows where it was written, so that whoever reads it can refuse it precisely.</summary>
/// <param name="Key">Its whole dotted key.</param>
/// <param name="Place">Where it was written.</param>
/// <param name="Value">A string, long, double or bool, a list of settings, or a <see cref="Section"/>.</param>
/// <param name="Written">The text of a number or a boolean.</param>
internal sealed record TomlValue(string Key, Place Place, object Value, string? Written = null)
{
    private string QuotesHint => Value is string text && text.Any(char.IsAsciiDigit) ? "; write it without quotes, units or commas, as in 1500 or 1e6" : "";

    public ProblemException Error(string cause) => Place.Error($"{Wording.Shorten(Key)}: {cause}");

    public ProblemException Expected(string what, string hint = "") => Place.Error($"{Wording.Shorten(Key)} must be {what}, but is {this}{hint}");

    /// <inheritdoc cref="Place.Check"/>
    public T Check<T>(Func<T> read) => Place.Check(read, $"{Wording.Shorten(Key)}: ");

    public bool IsWord(string word) => Value is string text && Spelling.Same(text, word);

    /// <summary>A string, or a number or boolean as it was written.</summary>
    public string AsText() => Value as string ?? Written ?? throw Expected("text in quotes");

    public bool AsBoolean() => Value as bool? ?? throw Expected("true or false");

    public double AsNumber() => Value switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        double => throw Expected("a finite number"),
        _ => throw Expected("a number", QuotesHint),
    };

    /// <summary>An integer, which may be written as <c>1e4</c>.</summary>
    public long AsWhole(long least, long most = long.MaxValue) => Value switch
    {
        long whole when whole >= least && whole <= most => whole,
        double number when double.IsInteger(number) && number >= least && number <= most && Math.Abs(number) <= SpaceLimits.WholeNumber => (long)number,
        _ => throw Expected(
            most == long.MaxValue ? $"a whole number of at least {Wording.Count(least)}" : $"a whole number from {Wording.Count(least)} to {Wording.Count(most)}",
            QuotesHint),
    };

    public int AsCount(int least, int most) => (int)AsWhole(least, most);

    /// <summary>Which of the words it is, in any letter case.</summary>
    public string AsOneOf(IReadOnlyCollection<string> words, string otherwise = "") =>
        words.FirstOrDefault(IsWord) ?? throw Expected(
            $"{otherwise}one of {Wording.List(words)}",
            Value is string text && Wording.Nearest(text, words) is { } nearest ? $"; did you mean {Wording.Quote(nearest)}?" : "");

    /// <summary>An array. A single value is taken as an array of one.</summary>
    public IReadOnlyList<TomlValue> AsList() => Value as List<TomlValue> ?? [this];

    public Section AsSection() => Value as Section ?? throw Expected("a table");

    /// <summary>A table that has no keys but these.</summary>
    public Section AsSection(params IReadOnlyCollection<string> keys) => AsSection().Allow(keys);

    /// <summary>All that it holds, in one text that is only for comparing.</summary>
    public string Flatten() => Value switch
    {
        Section table => $"{{{string.Join(',', table.Entries.Select(entry => $"{entry.Key}={entry.Value.Flatten()}"))}}}",
        List<TomlValue> list => $"[{string.Join(',', list.Select(item => item.Flatten()))}]",
        _ => AsText(),
    };

    public override string ToString() => Value switch
    {
        string text => $"\"{Wording.Shorten(text)}\"",
        Section => "a table",
        List<TomlValue> => "an array",
        _ => Wording.Shorten(Written!),
    };
}
