using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;
using Tomlyn.Syntax;

namespace OrleansPso.Problems.Toml;

/// <summary>Explains a syntax error by the slip that people usually make there.</summary>
internal static class TomlErrors
{
    private const int LongestLine = 120;

    private static readonly (string Pattern, string Advice)[] Slips =
    [
        ("[“”„‘’]", "use straight quotes (\" or ') instead of typographic ones"),
        ("[\u00A0\u2009\u200B\u202F\uFEFF]", "it holds an invisible character, such as a no-break space; type the spaces again"),
        ("[−–]\\d", "write a minus sign as a plain hyphen (-)"),
        (@"=\s*[-+]?\d+,\d", "write decimals with a point, and no separator for thousands"),
        (@"[=,\[]\s*[-+]?(\.\d|\d+\.(?!\d))", "a decimal point needs a digit on both sides, as in 0.5 or 5.0"),
        (@"=\s*(True|TRUE|False|FALSE)\b", "write true and false in lower case"),
        (@"^\s*[\w.-]*[^\x00-\x7F][\w.-]*\s*=", "put a name with letters outside ASCII in quotes"),
        (@"=\s*(?!true|false)(\p{L}|\d[\d.]*\s*[a-df-z])", "put text in quotes"),
        ("^```", "remove the code fence that was copied with the text"),
        (@"^\s*(//|;)", "a comment begins with #"),
        (@"^\s*[\w-]+\s*:", "a key is followed by =, not by a colon"),
    ];

    public static string TooDeep => $"tables and arrays are nested more than {ProblemLimits.Nesting} deep, which is the limit";

    public static string Explain(string text, DiagnosticMessage error)
    {
        var line = text.Split('\n').ElementAtOrDefault(error.Span.Start.Line)?.Trim() ?? "";
        var code = Regex.Replace(line[..Math.Min(line.Length, 10 * LongestLine)], "\"[^\"]*\"|'[^']*'|#.*", "\"\"");
        var advice = error.Message.Contains("escape", StringComparison.OrdinalIgnoreCase)
            ? @"a backslash in double quotes begins an escape; put paths and patterns in single quotes, as in 'gain = (\S+)'"
            : Array.Find(Slips, slip => Regex.IsMatch(code, slip.Pattern)).Advice ?? Wording.Shorten(error.Message, LongestLine);
        return $"not valid TOML: {advice}{(line.Length == 0 ? "" : $"\n    {Wording.Shorten(line, LongestLine)}")}";
    }

    /// <summary>The parser doesn't say where it gave up.</summary>
    public static int FirstLineTooDeep(string text)
    {
        var (line, depth) = (1, 0);
        for (var i = 0; i < text.Length && depth <= ProblemLimits.Nesting; i++)
        {
            line += text[i] == '\n' ? 1 : 0;
            depth += text[i] switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
        }

        return line;
    }
}
