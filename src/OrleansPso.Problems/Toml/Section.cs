using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Toml;

/// <summary>A table of settings, in the order in which they were written.</summary>
internal sealed class Section(string key, Place place)
{
    private const int LongestKey = 100;

    public string Key => key;

    public Place Place => place;

    /// <summary>By their exact keys, which matters where those are the user's own names.</summary>
    public OrderedDictionary<string, TomlValue> Entries { get; } = [];

    /// <summary>One of our own keys, however it is spelled.</summary>
    public TomlValue? this[string name] => Entries.GetValueOrDefault(name) ?? Entries.FirstOrDefault(entry => Spelling.Same(entry.Key, name)).Value;

    /// <summary>The dotted key of an entry, for messages. Every entry holds one, so a very long key is cut.</summary>
    public string KeyOf(string name) => key.Length == 0 ? name : $"{key.AsSpan(0, Math.Min(key.Length, LongestKey))}.{name}";

    public TomlValue Require(string name, string hint = "") => this[name] ?? throw place.Error($"{Wording.Shorten(KeyOf(name))} is missing{hint}");

    /// <summary>Refuses every other key, and a key that is given in two spellings.</summary>
    public Section Allow(IReadOnlyCollection<string> names)
    {
        var seen = new Dictionary<string, TomlValue>();
        foreach (var (written, setting) in Entries)
        {
            var name = names.FirstOrDefault(name => Spelling.Same(name, written)) ?? throw setting.Place.Error(
                $"unknown key {Wording.Quote(written)}{(key.Length == 0 ? "" : $" in {Wording.Shorten(key)}")}{Advice(written, names)}");
            if (!seen.TryAdd(name, setting))
            {
                throw setting.Place.Error($"{Wording.Shorten(setting.Key)} is given twice; the first is at {seen[name].Place}");
            }
        }

        return this;
    }

    private static string Advice(string written, IReadOnlyCollection<string> names)
    {
        var home = ProblemKeys.HomeOf(written) is { } where ? $"; it belongs {where}" : "";
        return home.Length > 0 && Wording.Nearest(written, names) is null ? home : home + Wording.Suggest(written, names);
    }
}
