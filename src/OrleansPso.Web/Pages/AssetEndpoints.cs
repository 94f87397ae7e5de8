using Microsoft.Net.Http.Headers;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Pages;

/// <summary>Serves the scripts. A browser keeps them, and asks only whether the build has changed.</summary>
internal static class AssetEndpoints
{
    private const string JavaScript = "text/javascript; charset=utf-8";
    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(Assets).Module.ModuleVersionId:N}\"", isWeak: true);

    public static void MapAssets(this IEndpointRouteBuilder routes) => routes.MapGet("/assets/{name}", (string name, HttpContext context) =>
    {
        context.Response.Headers.CacheControl = "private, no-cache";
        return name == Assets.Plotly ? Plotly(context)
            : Assets.Scripts.Contains(name) ? Results.Bytes(System.Text.Encoding.UTF8.GetBytes(Assets.Text(name)), JavaScript, entityTag: Build)
            : throw new Refusal(StatusCodes.Status404NotFound, $"There is no script named '{name}'.");
    });

    private static IResult Plotly(HttpContext context)
    {
        context.Response.Headers.Vary = HeaderNames.AcceptEncoding;
        if (!context.Request.GetTypedHeaders().AcceptEncoding.Any(encoding => encoding.Value == "gzip" && encoding.Quality != 0))
        {
            return Results.Stream(Assets.OpenPlotly(), JavaScript, entityTag: Build);
        }

        context.Response.Headers.ContentEncoding = "gzip";
        return Results.Stream(Assets.OpenGzippedPlotly(), JavaScript, entityTag: Build);
    }
}
