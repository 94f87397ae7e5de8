using System.ComponentModel;
using OrleansPso.Client;
using OrleansPso.Client.Export;
using OrleansPso.Problems.Text;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Api;

/// <summary>Pages by the order of results in the journal, which only grows, so no evaluation of a live run is skipped or given twice.</summary>
internal static class EvaluationPages
{
    private const int MostRows = 10_000;
    private const int MostCoordinates = 1_000_000;

    public static async Task<IResult> ReadAsync(
        string run,
        PsoClient client,
        CancellationToken cancellation,
        [Description("How many evaluations to skip: the previous page's next.")] long after = 0,
        [Description("At most 10,000. A page of very large points holds fewer.")] int limit = 1000)
    {
        Refusal.UnlessWithin(nameof(after), after, 0);
        Refusal.UnlessWithin(nameof(limit), limit, 1, MostRows);
        var summary = await client.GetAsync(run, cancellation);
        var rows = Math.Min(limit, Math.Max(1, MostCoordinates / summary.Variables.Columns.Count));
        var page = await client.Store.ReadResultsAsync(summary.Record.Id, after, rows, cancellation);
        var next = page is [.., var last] ? last.Number : after;
        return ApiJson.Result(writer =>
        {
            writer.WriteStartObject();
            writer.WritePropertyName("evaluations");
            writer.WriteArray(page, entry => EvaluationWriter.WriteJson(writer, entry, summary.Variables));
            writer.WriteNumber("next", next);
            writer.WriteBoolean("more", page.Count == rows && next < summary.Record.Progress.Results);
            writer.WriteEndObject();
        });
    }
}
