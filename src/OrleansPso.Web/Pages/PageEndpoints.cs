using OrleansPso.Client;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Pages;

/// <summary>The routes that people open.</summary>
internal static class PageEndpoints
{
    // As many as the charts have colors.
    private const int MostCompared = 8;

    public static void MapPages(this IEndpointRouteBuilder routes)
    {
        var client = routes.ServiceProvider.GetRequiredService<PsoClient>();
        routes.MapGet("/", () => PageContent.Runs().ToResult());
        routes.MapGet("/runs", () => Results.Redirect("/"));
        routes.MapGet("/runs/{run}", async (string run, CancellationToken cancellation) => PageContent.Run((await client.FindAsync(run, cancellation)).Name).ToResult())
            .CheckRunName();
        routes.MapGet("/compare", async (string[] run, CancellationToken cancellation) =>
        {
            if (run.Length is 0 or > MostCompared)
            {
                throw Refusal.BadRequest($"Tick from 1 to {MostCompared} runs to compare, not {run.Length}.");
            }

            foreach (var name in run)
            {
                await client.FindAsync(RunName.Checked(name), cancellation);
            }

            return PageContent.Compare().ToResult();
        });
    }
}
