using System.Text.RegularExpressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[outputs]</c>.</summary>
internal static class OutputReader
{
    public static IReadOnlyList<OutputSpec> Read(Section? section, VariableTable variables) =>
        [.. section?.Entries.Select(entry => Read(entry.Key, entry.Value, variables)) ?? []];

    private static OutputSpec Read(string name, TomlValue setting, VariableTable variables)
    {
        if (variables.Find(name) is not null)
        {
            throw setting.Error("a variable has this name too, so an expression could mean either");
        }

        var table = setting.Value is Section ? setting.AsSection(ProblemKeys.Output) : null;
        var pattern = table?.Require("pattern", @", as in pattern = 'gain = (\S+)'") ?? setting;
        var regex = pattern.Value is string { Length: > 0 } text
            ? pattern.Check(() => new Regex(text, RegexOptions.Multiline | RegexOptions.CultureInvariant, ProblemLimits.PatternTime))
            : throw pattern.Expected(@"a regular expression such as 'gain = (\S+)'");
        return new OutputSpec(name, regex, table?["file"] is { } file ? FileOf(file) : null);
    }

    private static string FileOf(TomlValue file) =>
        !ShippedPaths.IsOutside(file.AsText()) && ShippedPaths.Normalize(file.AsText()) is var path && ShippedPaths.IsSafe(path)
            ? path
            : throw file.Expected("a path within the evaluation's own directory", "; evaluations that run at once would share any other");
}
