using System.Text.RegularExpressions;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads the keys that a table has in both <c>[data]</c> and <c>[outputs]</c>.</summary>
internal static class TableOptionsReader
{
    public static TableOptions Read(Section? table) =>
        new(table?["columns"] is { } columns ? NamesOf(columns) : null, table?["after"]?.AsPattern(@"'^ *stresses'"), table?["day_first"]?.AsBoolean());

    public static Regex AsPattern(this TomlValue setting, string example) => setting.Value is string { Length: > 0 } text
        ? setting.Check(() => new Regex(text, RegexOptions.Multiline | RegexOptions.CultureInvariant, ProblemLimits.PatternTime))
        : throw setting.Expected($"a regular expression such as {example}");

    /// <summary>A column that is not needed may be named "" or "_".</summary>
    private static List<string> NamesOf(TomlValue columns)
    {
        var names = (columns.Value as List<TomlValue> ?? throw columns.Expected("an array such as [\"time\", \"v\"]")).ConvertAll(name => name.AsText());
        return names.Where(name => name is not ("" or "_")).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw columns.Error($"{Wording.Quote(repeated)} is listed twice")
            : names;
    }
}
