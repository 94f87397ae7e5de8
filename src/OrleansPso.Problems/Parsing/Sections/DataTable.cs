using System.Text.RegularExpressions;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>One entry of <c>[data]</c>. A column is read when a formula first names it, so the others may hold anything.</summary>
internal sealed class DataTable
{
    private static readonly double[] UsualMarks = [-9999, -999, -99999, -999.9, -9999.9];

    private readonly string _name;
    private readonly NumberTable _table;
    private readonly ReadingLog _log;
    private readonly double[]? _missing;
    private readonly Dictionary<string, Syntax.Column> _columns = [];
    private readonly Syntax.Column? _axis;

    public DataTable(string name, TomlValue setting, IFileSource files, ReadingLog log)
    {
        var section = setting.Value is Section ? setting.AsSection(ProblemKeys.Data) : null;
        (_name, _log, File) = (name, log, files.RequireFile(section?.Require("file") ?? setting));
        _missing = section?["missing"]?.AsList().Select(mark => mark.AsNumber()).ToArray();
        _table = Read(setting, TableOptionsReader.Read(section));
        _axis = _table.TryRead(0, Undefined.Missing) is { } first ? new($"{name}.{_table.NameOf(0)}".TrimEnd('.'), first, _table.HoldsDates(0), null) : null;
        log.NoteEncoding(File);
        if (_table.Footer is { } footer)
        {
            log.Notice($"{footer.Place}: the table has ended above this line, so {Wording.Quote(string.Join(' ', footer.Cells).Trim())} is not read.");
        }
    }

    public ProblemFile File { get; }

    /// <exception cref="FormatException">There is no such column, or it doesn't hold numbers.</exception>
    public Syntax.Column Column(string heading)
    {
        if (!_columns.TryGetValue(heading, out var known))
        {
            var column = _table.Find(heading);
            var values = Array.ConvertAll(_table.Read(column, Undefined.Missing), value => _missing?.Contains(value) == true ? Undefined.Missing : value);
            _columns[heading] = known = new($"{_name}.{heading}", values, _table.HoldsDates(column), column > 0 ? _axis : null);
            if (_missing is null && Array.Find(values, UsualMarks.Contains) is not 0 and var mark)
            {
                _log.Notice($"{known.Label} holds {mark}, which is taken as a measurement. If it marks a gap, write {_name} = {{ file = {Overrides.Quote(File.Path)}, missing = {mark} }}.");
            }
        }

        return known;
    }

    private NumberTable Read(TomlValue setting, TableOptions options)
    {
        DelimitedText.RefuseWorkbook(File);
        if (File.Content.Length > ProblemLimits.TableBytes)
        {
            throw setting.Error($"{Wording.Quote(File.Path)} is larger than {Wording.Megabytes(ProblemLimits.TableBytes)}, which is the limit for a table");
        }

        try
        {
            return setting.Check(() => new NumberTable(File.Path, TextDecoder.Decode(File.Content).Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\u001A'), options));
        }
        catch (RegexMatchTimeoutException)
        {
            throw setting.Error("the pattern of after took too long");
        }
    }
}
