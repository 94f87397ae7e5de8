using OrleansPso.Core.Space;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>Reads <c>[[start]]</c>: points that are written out, and CSV files of them. NaN stands for a value to be drawn.</summary>
internal sealed class StartReader(VariableTable variables, Goal goal, IFileSource files, ReadingLog log)
{
    private readonly List<string> _filesRead = [];
    private readonly int _most = Math.Min(ProblemLimits.StartPoints, ProblemLimits.StartValues / variables.Columns.Count);

    public IReadOnlyList<string> FilesRead => _filesRead;

    public List<double[]> Read(TomlValue start, int particles)
    {
        var points = new List<double[]>();
        foreach (var entry in start.AsList())
        {
            points.AddRange(entry.Value switch
            {
                string => ReadFile(entry, rows: null, particles),
                Section table when table["file"] is { } file && !table.Entries.Keys.Any(key => variables.Find(key) is not null && Spelling.Same(key, "file")) =>
                    ReadFile(file, table.Allow(ProblemKeys.StartFile)["rows"]?.AsCount(1, _most), particles),
                Section table => [ReadPoint(table)],
                _ => throw entry.Expected("a table of variables, or the name of a CSV file"),
            });
            if (points.Count > _most)
            {
                throw entry.Error($"the limit is {Wording.Count(_most)} start points for these variables; rows = N takes fewer from a file");
            }
        }

        if (_filesRead.Count > 0)
        {
            log.Pin($"{StartValues.ToOverride(variables, points)}");
        }

        return points;
    }

    private static double ValueOf(ProblemVariable variable, TomlValue setting)
    {
        if (setting.Value is double.NaN)
        {
            return double.NaN;
        }

        return variable.Choices is null ? setting.AsNumber() : setting.Check(() => StartValues.IndexOfChoice(
            variable, setting.AsText(), () => setting.Value is long or double ? setting.AsNumber() : double.NaN));
    }

    private List<double[]> ReadFile(TomlValue setting, int? rows, int particles)
    {
        var file = files.RequireFile(setting);
        _filesRead.Add(file.Path);
        var starts = new StartFile(new CsvTable(file, variables), variables, log);
        log.NoteEncoding(file);

        // After an earlier run, half of the swarm starts anew, or it would begin as converged as that run ended.
        return starts.IsExport ? starts.BestRows(goal, rows ?? Math.Clamp(particles / 2, 1, _most)) : starts.FirstRows(rows ?? _most + 1);
    }

    private double[] ReadPoint(Section table)
    {
        var point = StartValues.Undecided(variables);
        foreach (var (name, setting) in table.Entries)
        {
            var (offset, length) = variables.Locate(name) ?? throw setting.Place.Error($"start: {variables.DescribeUnknown(name)}");
            var variable = variables.VariableAt(offset);
            var values = setting.AsList();
            if (values.Count != length)
            {
                throw setting.Error($"expected {(length == 1 ? "one value" : $"an array of {length} values")}, not {values.Count}");
            }

            for (var i = 0; i < length; i++)
            {
                point[offset + i] = ValueOf(variable, values[i]);
            }

            // A permutation that is given entry by entry is whole only at the end.
            if (length == variable.Length)
            {
                setting.Place.Check(() => StartValues.Checked(variable, point));
            }
        }

        return table.Place.Check(() => variables.Space.CheckStart(point));
    }
}
