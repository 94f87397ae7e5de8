using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class ExportCommand() : OneRunCommand("export", "Write every evaluation of a run, by iteration and then by particle", Format, Out, Front)
{
    private static readonly Dictionary<string, ExportFormat> Formats =
        new(StringComparer.OrdinalIgnoreCase) { ["csv"] = ExportFormat.Csv, ["jsonl"] = ExportFormat.JsonLines };

    private static readonly Option<string> Format = Inputs.Text(
        "--format",
        "csv|jsonl",
        "A table, or one JSON object a line [default: jsonl for a .jsonl file, else csv]",
        format => Formats.ContainsKey(format) ? null : $"--format must be csv or jsonl, but is '{format}'.");

    private static readonly Option<string> Out = Inputs.Text("--out", "FILE", "The file to write [default: stdout]");

    private static readonly Option<bool> Front = new("--front") { Description = "Only the feasible evaluations that no other dominates, by the first goal" };

    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        var path = given.GetValue(Out) ?? OutputFile.StandardOutput;
        var format = Formats.GetValueOrDefault(given.GetValue(Format) ?? Path.GetExtension(path).TrimStart('.'), ExportFormat.Csv);
        await OutputFile.WriteAsync(path, stream => given.GetValue(Front) ? client.ExportFrontAsync(run.Name, stream, format, stop) : client.ExportAsync(run.Name, stream, format, stop));
        return ExitCode.Done;
    }
}
