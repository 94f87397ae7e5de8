using System.Text;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Output;

/// <summary>Collects a text, and reads tables from it.</summary>
internal sealed class TableScanner(IReadOnlyList<TableOutput> outputs) : IOutputScanner
{
    // The other columns are read only to be stored, which a long table is not.
    private const int MostCellsReadWhole = 10_000;

    private readonly StringBuilder _text = new();

    public void Append(ReadOnlySpan<char> text) => _text.Append(text[..Math.Min(text.Length, ProblemLimits.TableBytes + 1 - _text.Length)]);

    public IEnumerable<Finding> Finish(string place)
    {
        var text = _text.Length <= ProblemLimits.TableBytes
            ? _text.ToString()
            : throw new EvaluationFailedException($"{place} is larger than {Wording.Megabytes(ProblemLimits.TableBytes)}, which is the limit for a text with a table.");
        return [.. outputs.Select(output => Read(output, place, text))];
    }

    private static Finding Read(TableOutput output, string place, string text)
    {
        try
        {
            var table = new NumberTable(place, text, output.Options);
            var used = output.Used.ToLookup(table.Find);
            var columns = new Dictionary<string, double[]>();
            for (var column = 0; column < table.Width; column++)
            {
                foreach (var name in used[column])
                {
                    columns[name] = table.Read(column, missing: null);
                }

                if (!used.Contains(column) && table.Count * table.Width <= MostCellsReadWhole && table.NameOf(column) is not "" and var own && table.TryRead(column, missing: null) is { } values)
                {
                    columns.TryAdd(own, values);
                }
            }

            var others = table.Headings > 1 ? $", the last of {table.Headings} such tables" : "";
            return new(output.Name, columns, $"{Wording.Count(table.Count)} rows of {table.Width} columns in {place}{others}");
        }
        catch (Exception error) when (error is FormatException or RegexMatchTimeoutException)
        {
            throw new EvaluationFailedException($"The table '{output.Name}' can't be read: {(error is FormatException ? error.Message : "its pattern took too long")}.");
        }
    }
}
