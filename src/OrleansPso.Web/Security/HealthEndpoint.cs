namespace OrleansPso.Web.Security;

/// <summary>Whether this process serves. It leaves the database out: restarting a silo in an outage would lose the results it holds.</summary>
internal static class HealthEndpoint
{
    public const string Path = "/healthz";

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var silo = routes.ServiceProvider.GetService<ISiloStatusOracle>();
        routes.MapMethods(Path, [HttpMethods.Get, HttpMethods.Head], () => silo is null or { CurrentStatus: SiloStatus.Active }
            ? Results.Text("ok")
            : Results.Text($"the silo is {silo.CurrentStatus}", statusCode: StatusCodes.Status503ServiceUnavailable));
    }
}
