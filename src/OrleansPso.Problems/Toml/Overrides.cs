using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Toml;

/// <summary>Applies <c>key.path=value</c> to a problem's settings. The value is TOML, from which a shell may have taken the quotes.</summary>
internal static partial class Overrides
{
    public static void Apply(Section root, string text)
    {
        var place = new Place($"--set {Wording.Shorten(text)}");
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
        {
            throw place.Error("expected KEY=VALUE, as in swarm.particles=40");
        }

        var path = key.Split('.', StringSplitOptions.TrimEntries);
        if (path.Length > ProblemLimits.Nesting || path.Contains(""))
        {
            throw place.Error("expected a key such as swarm.particles");
        }

        var parent = path[..^1].Aggregate(root, (section, name) => Descend(section, name, place));
        var last = ExistingName(parent, path[^1]);
        parent.Entries[last] = ReadValue(parent.KeyOf(last), value, place);
    }

    /// <summary>Text as a TOML string.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' || char.IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()))}\"";

    private static string ExistingName(Section section, string name) =>
        ProblemKeys.HoldsUsersNames(section.Key) ? name : section.Entries.Keys.FirstOrDefault(key => Spelling.Same(key, name)) ?? name;

    private static Section Descend(Section parent, string name, Place place)
    {
        name = ExistingName(parent, name);
        var existing = parent.Entries.GetValueOrDefault(name);
        if (existing?.Value is Section section)
        {
            return section;
        }

        if (existing?.Value is List<TomlValue>)
        {
            throw place.Error($"{Wording.Shorten(existing.Key)} is an array, which can only be set as a whole");
        }

        section = new Section(parent.KeyOf(name), place);
        if (existing?.Value is string && Spelling.Same(parent.Key, "swarm"))
        {
            // topology = "ring" is short for topology = { kind = "ring" }.
            section.Entries["kind"] = existing;
        }

        parent.Entries[name] = new TomlValue(section.Key, place, section);
        return section;
    }

    private static TomlValue ReadValue(string key, string value, Place place)
    {
        if (value[0] is '{' or '[' or '"' or '\'')
        {
            return ReadToml(key, BareWord().Replace(value, match => match.Groups["word"].Success ? Quote(match.Value) : match.Value), place);
        }

        return long.TryParse(value.Replace("_", ""), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole) ? new(key, place, whole, value)
            : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? new(key, place, number, value)
            : bool.TryParse(value, out var boolean) ? new(key, place, boolean, value)
            : new(key, place, value);
    }

    private static TomlValue ReadToml(string key, string value, Place place) =>
        TomlReader.Read($"{Quote(key)} = {value}", _ => place).Entries is { Count: 1 } entries ? entries[key] : throw place.Error("expected one value");

    // Strings are matched too, so that words within them are left alone.
    [GeneratedRegex("""
        "(\\.|[^"\\])*"|'[^']*'|(?<=[=,\[]\s*)(?!(true|false|inf|nan)\b)(?<word>[\p{L}_][\w./:-]*)(?=\s*[,}\]])
        """)]
    private static partial Regex BareWord();
}
