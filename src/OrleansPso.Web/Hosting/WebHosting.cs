using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using Orleans.Dashboard;
using OrleansPso.Server.Slots;
using OrleansPso.Web.Api;
using OrleansPso.Web.Pages;
using OrleansPso.Web.Security;
using OrleansPso.Web.Views;

namespace OrleansPso.Web.Hosting;

/// <summary>Adds the pages, the API and the dashboard to a host.</summary>
internal static class WebHosting
{
    /// <summary>Call it after the silo or the cluster client has been added.</summary>
    public static WebApplicationBuilder AddWeb(this WebApplicationBuilder builder, WebSettings settings)
    {
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Submission.MostBytes;
            foreach (var address in settings.Address.Addresses)
            {
                kestrel.Listen(address, settings.Address.Port);
            }
        });
        builder.Services
            .AddRouting()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .AddResponseCompression(compression => compression.MimeTypes = ["application/json", "text/csv", "text/javascript", "application/javascript", "text/css"])
            .AddApiDescription()
            .AddSingleton(settings)
            .AddSingleton<AccessToken>()
            .AddSingleton<KnownHosts>()
            .AddSingleton<ChartCache>();

        // ASP.NET logs each request's query, where a link has the token, and the dashboard shows the log to whoever has the cookie.
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(PsoMetrics.MeterName).AddPrometheusExporter());
        builder.AddDashboard();
        return builder;
    }

    public static WebApplication MapWeb(this WebApplication app)
    {
        app.Use(SecurityHeaders.AddAsync)
            .UseMiddleware<PromptShutdown>()
            .UseMiddleware<ErrorResponses>()
            .UseRouting()
            .UseMiddleware<AccessGuard>()
            .UseResponseCompression();

        app.MapRunsApi();
        app.MapOpenApi("/api/openapi.json");

        var undescribed = app.MapGroup("").ExcludeFromDescription();
        undescribed.MapHealth();
        undescribed.MapPrometheusScrapingEndpoint("/metrics");
        undescribed.MapOrleansDashboard("/dashboard");
        undescribed.MapAssets();
        undescribed.MapPages();
        undescribed.MapViews();
        return app;
    }

    /// <summary>The link to print once the host has started: to a run's page, or to the list. A token that the user chose stays out of it, and so out of logs.</summary>
    public static string WebLink(this IHost host, string? run = null)
    {
        var token = host.Services.GetRequiredService<AccessToken>();
        var bound = host.Services.GetRequiredService<IServer>().Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First();
        var origin = $"http://{host.Services.GetRequiredService<WebSettings>().Address.LinkHost}:{new Uri(bound).Port}";
        return origin + (run is null ? "/" : $"/runs/{Uri.EscapeDataString(run)}") + (token.IsGenerated ? $"?token={token.Value}" : "");
    }
}
