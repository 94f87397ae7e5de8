using CsvHelper;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;

namespace OrleansPso.Problems.Tables;

/// <summary>Splits the text of any table into rows of cells: start points, exports, data and a simulator's results.</summary>
/// <param name="origin">The file, and how many of its lines come before this text.</param>
/// <param name="utf8">The text.</param>
internal sealed class DelimitedText(Place origin, byte[] utf8)
{
    /// <summary>As a delimiter, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>A single column reads the same with any of them, and the first keeps its decimal commas whole.</summary>
    public static IReadOnlyList<char> Delimiters { get; } = [';', ',', '\t', '|', Blanks];

    /// <summary>An export puts an apostrophe before text that a spreadsheet would take for a formula.</summary>
    public static string Unguard(string cell) => cell is ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', ..] ? cell[1..] : cell;

    /// <exception cref="ProblemException">It is a spreadsheet's own file.</exception>
    public static void RefuseWorkbook(ProblemFile file)
    {
        if (file.Content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new Place(file.Path, 1).Error("this is a workbook, not a CSV file; save it as CSV");
        }
    }

    /// <summary>The rows that are not blank, read anew each time.</summary>
    public IEnumerable<Row> Read(char delimiter)
    {
        var options = new CsvReaderOptions { Separator = delimiter, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = delimiter != Blanks };
        using var reader = CsvReader.Create(delimiter == Blanks ? WithSpacesOnly() : utf8, options);
        while (reader.Read())
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString).Where(cell => delimiter != Blanks || cell.Length > 0)];
            if (cells.Any(cell => cell.Any(c => !char.IsWhiteSpace(c) && !char.IsControl(c))))
            {
                yield return new Row(origin.At(origin.Line + (int)reader.LineNumber), cells);
            }
        }
    }

    private byte[] WithSpacesOnly()
    {
        var spaced = utf8.AsSpan().ToArray();
        spaced.AsSpan().Replace((byte)'\t', (byte)Blanks);
        spaced.AsSpan().Replace((byte)'\f', (byte)Blanks);
        return spaced;
    }
}

internal sealed record Row(Place Place, string[] Cells)
{
    /// <summary>How many cells it has, without the empty ones at its end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1;

    /// <summary>A spreadsheet may leave out the empty cells that end a row.</summary>
    public string this[int index] => index < Cells.Length ? Cells[index] : "";
}
