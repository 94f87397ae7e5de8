using System.Text.Json;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Core.Methods;
using OrleansPso.Problems.Model;
using Spectre.Console;

namespace OrleansPso.Cli.Display;

/// <summary>Small pieces of text that several views share.</summary>
internal static class Phrases
{
    private const int LongestArray = 8;

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static bool IsOnlyNewsAtStart(string notice) => notice.StartsWith(AutoMethod.Topic, StringComparison.Ordinal);

    public static string Status(RunSummary run) => run.Status.ToString().ToLowerInvariant();

    /// <summary>Rounded for a glance. Results show every digit.</summary>
    public static string RoughBest(RunSummary run) => run switch
    {
        { Best: null } => "none",
        { Record.Progress.Front: { } front } => $"front of {front.Size:N0}, hypervolume {front.Hypervolume:0.000}",
        { Best: { Estimate.Count: 1 } best } => $"{best.Value:g7} (one draw)",
        { Best: { Estimate: { } estimate } best } => $"{best.Value:g7} ± {(estimate.Upper - estimate.Lower) / 2:g2}{(best.Feasible ? "" : " (may be infeasible)")}",
        { Best: var best } => $"{best.Value:g7}{(best.Feasible ? "" : " (infeasible)")}",
    };

    public static string Duration(double seconds) => seconds switch
    {
        < 9.95 => $"{seconds:0.0} s",
        < 60 => $"{Math.Floor(Math.Max(seconds, 10))} s",
        < 3600 => $"{Math.Floor(seconds / 60)} min {Math.Floor(seconds % 60)} s",
        < 86_400 => $"{Math.Floor(seconds / 3600)} h {Math.Floor(seconds % 3600 / 60)} min",
        _ => $"{Math.Floor(seconds / 86_400):N0} d {Math.Floor(seconds % 86_400 / 3600)} h",
    };

    public static string Indent(string text) => "  " + text.TrimEnd().ReplaceLineEndings("\n  ");

    /// <summary>The members of an object, one to a line, under a heading; nothing if it has none.</summary>
    public static IEnumerable<string> Section(string heading, JsonElement members) =>
        members.GetPropertyCount() == 0
            ? []
            : [heading, Indent(Table([.. members.EnumerateObject().Select(member => (string[])[member.Name, Value(member.Value)])]))];

    /// <summary>The same for outputs and derived values, with a table's columns apart and long arrays cut short.</summary>
    public static IEnumerable<string> Outputs(string heading, JsonElement outputs) => RowsOf("", outputs).ToList() is [_, ..] rows ? [heading, Indent(Table(rows))] : [];

    /// <summary>Each constraint with its two sides.</summary>
    public static IEnumerable<string> Constraints(ConstraintSet constraints, JsonElement sides)
    {
        return sides.GetPropertyCount() == 0 ? [] : ["Constraints:", Indent(Table([.. constraints.All.Select(constraint => RowOf(constraint, sides.GetProperty(constraint.Label)))]))];

        static string[] RowOf(ProblemConstraint constraint, JsonElement own) =>
        [
            constraint.Label,
            own.GetProperty("met").GetBoolean() ? "met" : "not met",
            constraint.Sides is null ? "" : $"{Value(own.GetProperty("left"))} {constraint.Symbol} {Value(own.GetProperty("right"))}",
        ];
    }

    /// <summary>Rows in aligned columns. They are never wrapped, so that a value can be copied and a line be found with grep.</summary>
    public static string Table(IReadOnlyList<string[]> rows)
    {
        var cells = rows.Select(row => Array.ConvertAll(row, Output.Printable)).ToList();
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].GetCellWidth())).ToArray();
        string Padded(string cell, int column) => column == widths.Length - 1 ? cell : cell + new string(' ', widths[column] - cell.GetCellWidth());
        return string.Join('\n', cells.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd(' ')));
    }

    private static IEnumerable<string[]> RowsOf(string prefix, JsonElement members) => members.EnumerateObject().SelectMany(member => member.Value switch
    {
        { ValueKind: JsonValueKind.Object } inner => RowsOf($"{prefix}{member.Name}.", inner),
        { ValueKind: JsonValueKind.Array } array when array.GetArrayLength() > LongestArray =>
            [[prefix + member.Name, $"[{Value(array[0])}, {Value(array[1])}, {Value(array[2])}, ..., {Value(array[array.GetArrayLength() - 1])}] ({Count(array.GetArrayLength(), "value")})"]],
        var value => [[prefix + member.Name, Value(value)]],
    });

    private static string Value(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Value))}]",
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };
}
