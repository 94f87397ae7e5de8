using OrleansPso.Client;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Views;

/// <summary>The data behind the pages. It comes from the store alone, never from a grain, and is no part of the API.</summary>
internal static class ViewEndpoints
{
    public static void MapViews(this IEndpointRouteBuilder routes)
    {
        var client = routes.ServiceProvider.GetRequiredService<PsoClient>();
        var cache = routes.ServiceProvider.GetRequiredService<ChartCache>();
        routes.MapGet("/views/runs", async (CancellationToken cancellation) =>
            Json((await client.Store.ListAsync(cancellation)).OrderByDescending(run => run.Created).Select(RunRow.Of)));

        var one = routes.MapGroup("/views/runs/{run}").CheckRunName();
        one.MapGet("", async (string run, CancellationToken cancellation) =>
        {
            var record = await client.FindAsync(run, cancellation);
            return Json(RunOverview.Of(record, await client.ReadProblemAsync(record.Id), client.Time));
        });
        one.MapGet("/convergence", async (string run, CancellationToken cancellation) =>
            Json(await cache.ShowAsync(run, charts => charts.ShowConvergence(), cancellation)));
        one.MapGet("/charts", async (string run, int[] column, CancellationToken cancellation) =>
            Json(await cache.ShowAsync(run, charts => charts.Show(Checked(column, charts)), cancellation)));
    }

    private static int[] Checked(int[] columns, RunCharts charts) => columns.Length <= 2
        ? Array.ConvertAll(columns, column => (int)Refusal.UnlessWithin("column", column, 0, charts.ColumnCount - 1))
        : throw Refusal.BadRequest($"At most 2 columns are shown at once, but {columns.Length} were asked for.");

    private static IResult Json<T>(T view) => Results.Json(view, ViewJson.Options);
}
