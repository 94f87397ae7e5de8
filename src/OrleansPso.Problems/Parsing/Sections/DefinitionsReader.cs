using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[data]</c> and <c>[derived]</c>.</summary>
internal sealed class DefinitionsReader
{
    private readonly OrderedDictionary<string, TomlValue> _derived;
    private readonly Dictionary<string, DataTable> _tables;

    public DefinitionsReader(Section root, IFileSource files, ReadingLog log)
    {
        var taken = new Dictionary<string, string> { [ObjectiveSpec.ValueName] = "the objective's value" };
        foreach (var (table, what) in ((string, string)[])[("variables", "a variable"), ("outputs", "an output"), ("data", "a table of data"), ("derived", "a derived value")])
        {
            foreach (var (name, setting) in root[table]?.AsSection().Entries ?? [])
            {
                if (!taken.TryAdd(name, what) && table is "data" or "derived")
                {
                    throw setting.Error($"{taken[name]} has this name too, so an expression could mean either");
                }

                if (table is "data" or "derived" && !(name is [not (>= '0' and <= '9'), ..] && Expression.IsWord(name)))
                {
                    throw setting.Error("an expression could not name it; use letters, digits and '_', and begin with a letter");
                }
            }
        }

        _derived = root["derived"]?.AsSection().Entries ?? [];
        _tables = root["data"]?.AsSection().Entries.ToDictionary(entry => entry.Key, entry => new DataTable(entry.Key, entry.Value, files, log)) ?? [];
        Definitions = new(_derived.ToDictionary(entry => entry.Key, entry => entry.Value.Check(() => Expression.Parse(entry.Value.AsText()))), FindColumn);

        // A fault is then reported at its own line, and not where it is first used.
        foreach (var (name, setting) in _derived)
        {
            setting.Check(() => Definitions.Parse(name));
        }
    }

    public Definitions Definitions { get; }

    public IEnumerable<ProblemFile> DataFiles => _tables.Values.Select(table => table.File);

    public List<(string Name, Formula Formula)> Compile(FormulaReader formulas) => [.. _derived.Select(entry => (entry.Key, formulas.ReadAnyShape(entry.Value)))];

    private Syntax.Column? FindColumn(string name) => name.Split('.', 2) switch
    {
        [var table, var heading] => _tables.GetValueOrDefault(table)?.Column(heading),
        _ => _tables.ContainsKey(name) ? throw new ExpressionException(Expression.DescribeBareTable(name)) : null,
    };
}
