using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[outputs]</c>.</summary>
internal static class OutputReader
{
    public static IReadOnlyList<OutputSpec> Read(Section? section, VariableTable variables) =>
        [.. section?.Entries.Select(entry => Read(entry.Key, entry.Value, variables)) ?? []];

    /// <summary>Tells each table which of its columns the formulas name.</summary>
    public static IReadOnlyList<OutputSpec> WithUsedColumns(IReadOnlyList<OutputSpec> outputs, IReadOnlySet<string> used, Section? section) =>
    [
        .. outputs.Select(output =>
        {
            if (output is not TableOutput table)
            {
                return output;
            }

            List<string> columns = [.. used.Where(table.Known.Provides).Select(name => name[(table.Name.Length + 1)..]).Order(StringComparer.Ordinal)];
            return table.Options.Columns is { } named && columns.Find(column => !named.Any(name => NumberTable.MayMean(column, name))) is { } unknown
                ? throw section!.Entries[table.Name].Error($"a formula uses {table.Name}.{Wording.Shorten(unknown)}, which is not among its columns{Wording.Suggest(unknown, named)}")
                : table with { Used = columns };
        }),
    ];

    private static OutputSpec Read(string name, TomlValue setting, VariableTable variables)
    {
        if (variables.Find(name) is not null)
        {
            throw setting.Error("a variable has this name too, so an expression could mean either");
        }

        var table = setting.Value is Section ? setting.AsSection(ProblemKeys.Output) : null;
        var (file, isTable) = (table?["file"] is { } path ? FileOf(path) : null, table?["table"]?.AsBoolean() == true);
        string[] misplaced = isTable ? ["pattern", "all"] : ["columns", "after", "day_first"];
        if (misplaced.Select(key => table?[key]).FirstOrDefault(extra => extra is not null) is { } extra)
        {
            throw extra.Error(isTable ? "it doesn't go with a table; after = 'PATTERN' says where one begins" : "it goes with table = true");
        }

        if (isTable)
        {
            return new TableOutput(name, file, TableOptionsReader.Read(table), Used: []);
        }

        var pattern = table?.Require("pattern", @", as in pattern = 'gain = (\S+)'; for a table, write table = true") ?? setting;
        return new PatternOutput(name, pattern.AsPattern(@"'gain = (\S+)'"), file, table?["all"]?.AsBoolean() == true);
    }

    private static string FileOf(TomlValue file) =>
        !ShippedPaths.IsOutside(file.AsText()) && ShippedPaths.Normalize(file.AsText()) is var path && ShippedPaths.IsSafe(path)
            ? path
            : throw file.Expected("a path within the evaluation's own directory", "; evaluations that run at once would share any other");
}
