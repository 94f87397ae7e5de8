using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Web.Pages;
using OrleansPso.Web.Views;

namespace OrleansPso.Web.Report;

/// <summary>A run's page as one file, with its scripts and data inside.</summary>
internal static class HtmlReport
{
    // Each costs 32 bytes: a position, the one before and a pBest, in base64.
    private const int SwarmCoordinates = 180_000;

    /// <summary>Writes the run as it stands. It reads the store only, and needs no silo.</summary>
    public static async Task WriteAsync(PsoClient client, string runName, Stream output, CancellationToken cancellation = default)
    {
        var run = await client.FindAsync(runName, cancellation);
        var problem = await client.ReadProblemAsync(run.Id);
        var charts = new RunCharts(run, problem, SwarmCoordinates);
        await charts.CatchUpAsync(client.Store, run, cancellation);
        var views = new
        {
            Overview = RunOverview.Of(run, problem, client.Time),
            Charts = charts.Show([.. Enumerable.Range(0, charts.ColumnCount)]),
            Explanation = (await RunExplainer.ExplainAsync(client.Store, run, problem, cancellation)).ToJson(),
        };

        var nonce = RandomNumberGenerator.GetHexString(32);
        var policy = $"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'";
        using var plotly = new StreamReader(Assets.OpenPlotly());
        var scripts = $"""
            <script id="data" type="application/json">{JsonSerializer.Serialize(views, ViewJson.Options)}</script>
            <script nonce="{nonce}">{await plotly.ReadToEndAsync(cancellation)}</script>
            <script nonce="{nonce}" type="importmap">{ImportMap()}</script>
            <script nonce="{nonce}" type="module">import 'report-page.js';</script>
            """;
        var page = Html.Page(
            runName,
            Html.Text(string.Create(CultureInfo.InvariantCulture, $"Report of {run.Updated.UtcDateTime:yyyy-MM-dd HH:mm} UTC")),
            PageContent.RunBody(runName),
            new Html(scripts),
            new Html($"""<meta http-equiv="Content-Security-Policy" content="{policy}">"""));
        await output.WriteAsync(Encoding.UTF8.GetBytes(page.Markup), cancellation);
    }

    // A module in a data URL has no folder, so its imports become bare names that the map resolves.
    private static string ImportMap() => JsonSerializer.Serialize(new
    {
        imports = Assets.Scripts.ToDictionary(name => name, name =>
        {
            var module = Assets.Text(name).Replace("from './", "from '", StringComparison.Ordinal);
            return $"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(module))}";
        }),
    });
}
