using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Web.Report;

namespace OrleansPso.Cli.Commands;

internal sealed class ReportCommand() : OneRunCommand("report", "Write a run's charts and results as one web page that opens offline", Out)
{
    private static readonly Option<string> Out = Inputs.Text("--out", "FILE.html", "The file to write, or - for stdout [default: RUN.html]");

    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        var path = given.GetValue(Out) ?? $"{run.Name}.html";
        await OutputFile.WriteAsync(path, stream => HtmlReport.WriteAsync(client, run.Name, stream, stop));
        return ExitCode.Done;
    }
}
