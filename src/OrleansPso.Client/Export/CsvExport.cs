using System.Globalization;
using System.Text.Json;
using CsvHelper;
using OrleansPso.Client.Journal;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Starts;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Export;

/// <summary>Writes a run's evaluations as a table that is safe to open in a spreadsheet and can serve as start points.</summary>
internal sealed class CsvExport(CsvWriter csv, VariableTable variables, IReadOnlyList<string> outputs, IReadOnlyList<string> constraints)
{
    private const int ColumnsBeforeVariables = 5;

    private static readonly string[] Sides = ["left", "right"];
    private static readonly string[] Ends = ["lower", "upper"];

    public static async Task WriteAsync(Func<IAsyncEnumerable<ReportedResult>> read, Problem problem, Stream destination, CancellationToken cancellation)
    {
        var outputs = problem.Objective.IsCheap ? [.. problem.Derived.Select(derived => derived.Name).Union(problem.Objective.Goals.Select(goal => goal.Name))] : await FindOutputsAsync(read());
        await using var csv = CsvWriter.Create(destination, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        var export = new CsvExport(csv, problem.Variables, outputs, problem.IsOfRelease1 ? [] : [.. problem.Constraints.All.Select(constraint => constraint.Label)]);
        var hasMeans = await read().FirstOrDefaultAsync(cancellation) is { Estimates: [_, ..] };
        export.WriteHeader(estimatedGoals: hasMeans ? problem.Objective.Goals : []);
        await csv.EndRecordAsync(cancellation);
        await foreach (var (entry, estimates) in read())
        {
            export.WriteRow(entry);
            export.WriteEstimates(estimates);
            await csv.EndRecordAsync(cancellation);
        }

        await csv.FlushAsync(cancellation);
    }

    /// <summary>A program may name other outputs at each point, so the columns take a pass of their own.</summary>
    private static async Task<List<string>> FindOutputsAsync(IAsyncEnumerable<ReportedResult> results)
    {
        var names = new List<string>();
        var seen = new HashSet<string>();
        await foreach (var (entry, _) in results)
        {
            using var found = JsonDocument.Parse(entry.Evaluation.Outputs ?? "{}");
            names.AddRange(found.RootElement.EnumerateObject().Select(output => output.Name).Where(seen.Add));
        }

        return names;
    }

    private void WriteHeader(IReadOnlyList<NamedGoal> estimatedGoals)
    {
        var taken = new HashSet<string>(ExportColumns.Fixed, StringComparer.OrdinalIgnoreCase);
        string[] variableColumns = [.. variables.Columns.Select(name => taken.Contains(name) ? ExportColumns.VariablePrefix + name : name)];
        taken.UnionWith(variableColumns);
        var columns = ExportColumns.Fixed.ToList();
        columns.InsertRange(ColumnsBeforeVariables, [.. variableColumns, .. outputs.Select(name => taken.Contains(name) ? ExportColumns.OutputPrefix + name : name)]);
        columns.AddRange(constraints.SelectMany(name => Sides.Select(side => $"{ExportColumns.ConstraintPrefix}{name}.{side}")));
        columns.Add(columns.Contains(ExportColumns.Trial, StringComparer.OrdinalIgnoreCase) ? ExportColumns.TrialIfTaken : ExportColumns.Trial);
        if (estimatedGoals.Count > 0)
        {
            columns.Add(ExportColumns.EstimatePrefix + "count");
            columns.AddRange(estimatedGoals.SelectMany(goal => Ends.Select(end => $"{ExportColumns.EstimatePrefix}{goal.Name}.{end}")));
        }

        columns.ForEach(WriteText);
    }

    private void WriteRow(JournalEntry entry)
    {
        var evaluation = entry.Evaluation;
        WriteNumber(entry.Iteration);
        WriteNumber(entry.Particle);
        csv.WriteField(EvaluationWriter.StatusOf(evaluation));
        csv.WriteField(evaluation.Status == TrialState.Ok ? evaluation.Value.ToString(CultureInfo.InvariantCulture) : "");
        csv.WriteField(EvaluationWriter.IsFeasible(evaluation) ? "true" : "false");
        var point = variables.Active(entry.Point);
        for (var column = 0; column < point.Length; column++)
        {
            var value = point[column];
            if (double.IsNaN(value))
            {
                csv.WriteField("");
            }
            else if (variables.VariableAt(column).Choices?[(int)value] is { IsText: true } choice)
            {
                WriteText(choice.Text);
            }
            else
            {
                csv.WriteField(variables.Format(column, value));
            }
        }

        WriteOutputs(evaluation.Outputs);
        WriteText(evaluation.Error);
        WriteText(entry.Silo);
        csv.WriteField(EvaluationWriter.StartOf(entry));
        WriteNumber(entry.Seconds);
        WriteSides(evaluation.Sides);
        WriteNumber(entry.Trial);
    }

    private void WriteEstimates(IReadOnlyList<Estimate> estimates)
    {
        if (estimates is [var first, ..])
        {
            WriteNumber(first.Count);
        }

        foreach (var estimate in estimates)
        {
            WriteNumber(estimate.Lower);
            WriteNumber(estimate.Upper);
        }
    }

    private void WriteSides(string? json)
    {
        using var found = json is null ? null : JsonDocument.Parse(json);
        foreach (var name in constraints)
        {
            foreach (var side in Sides)
            {
                csv.WriteField(found?.RootElement.GetProperty(name).GetProperty(side) is { ValueKind: JsonValueKind.Number } number ? number.GetRawText() : "");
            }
        }
    }

    private void WriteOutputs(string? json)
    {
        if (outputs.Count == 0)
        {
            return;
        }

        using var found = JsonDocument.Parse(json ?? "{}");
        foreach (var name in outputs)
        {
            if (!found.RootElement.TryGetProperty(name, out var output) || output.ValueKind == JsonValueKind.Null)
            {
                csv.WriteField("");
            }
            else if (output.ValueKind == JsonValueKind.String)
            {
                WriteText(output.GetString());
            }
            else if (output.ValueKind == JsonValueKind.Number)
            {
                csv.WriteField(output.GetRawText());
            }
            else
            {
                WriteText(output.GetRawText());
            }
        }
    }

    private void WriteNumber(IFormattable number) => csv.WriteField(number.ToString(null, CultureInfo.InvariantCulture));

    /// <summary>An apostrophe keeps a spreadsheet from running the text as a formula, and quotes from splitting it at a semicolon or a tab.</summary>
    private void WriteText(string? text)
    {
        var cell = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        if (cell.AsSpan().ContainsAny(';', '\t'))
        {
            csv.WriteField(cell, CsvQuoting.Always);
        }
        else
        {
            csv.WriteField(cell);
        }
    }
}
