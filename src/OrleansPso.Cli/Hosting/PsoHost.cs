using System.CommandLine;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Web.Hosting;
using OrleansPso.Web.Security;

namespace OrleansPso.Cli.Hosting;

/// <summary>A started silo or cluster client, with web pages if they were asked for. Disposing stops it.</summary>
/// <remarks>It reads no configuration files or variables, and so watches none: the command line says it all.</remarks>
internal sealed class PsoHost(IHost host, bool hasPages, StopSignals signals) : IAsyncDisposable
{
    public PsoClient Client => host.Services.GetRequiredService<PsoClient>();

    /// <summary>Reads <c>--http</c>, so that a wrong address is refused before anything is opened.</summary>
    public static WebSettings? WebSettingsOf(ParseResult given, string? otherwise = null)
    {
        try
        {
            return (given.GetValue(Inputs.Http) ?? otherwise) is { } url ? WebSettings.FromEnvironment(url) : null;
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message, error);
        }
    }

    public static Task<PsoHost> StartAsync(ParseResult given, WebSettings? web, Action<IHostApplicationBuilder> addOrleans, StopSignals signals) => StartAsync(
        given,
        web,
        builder =>
        {
            addOrleans(builder);
            return Task.CompletedTask;
        },
        signals);

    public static async Task<PsoHost> StartAsync(ParseResult given, WebSettings? web, Func<IHostApplicationBuilder, Task> addOrleans, StopSignals signals)
    {
        async Task ConfigureAsync(IHostApplicationBuilder builder)
        {
            builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
            if (given.GetValue(Inputs.Verbose))
            {
                Logs.ShowAll(builder.Logging);
            }

            await addOrleans(builder);
        }

        var host = web is null ? await BuildAsync(ConfigureAsync) : await BuildWithPagesAsync(ConfigureAsync, web);
        var started = new PsoHost(host, web is not null, signals);
        try
        {
            await host.StartAsync(signals.Stop);
            return started;
        }
        catch (Exception error)
        {
            await started.DisposeAsync();
            if (web is not null && error is IOException { InnerException: AddressInUseException } or SocketException)
            {
                var cause = error is IOException ? "the port is in use" : error.Message;
                throw new UsageException($"Can't serve pages at {web.Address.Host}:{web.Address.Port}: {cause}. Choose another address with --http.", error);
            }

            throw;
        }
    }

    /// <summary>The link to a run's page or to the list of runs; null without pages.</summary>
    public string? Link(string? run = null) => hasPages ? host.WebLink(run) : null;

    /// <summary>Throws if the host stops by itself instead, so that a supervisor sees a failure and starts it again.</summary>
    public async Task WaitForSignalAsync()
    {
        var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(signals.Stop, stopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!signals.Stop.IsCancellationRequested)
        {
            throw new InvalidOperationException("The silo stopped by itself.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        // Everything that counts is in the store by now or never will be, and an error here would hide the one that led here.
        await host.StopAsync(signals.Abort).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private static async Task<IHost> BuildAsync(Func<IHostApplicationBuilder, Task> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        await configure(builder);
        return builder.Build();
    }

    // A method of its own, so that a run without pages never loads ASP.NET.
    private static async Task<IHost> BuildWithPagesAsync(Func<IHostApplicationBuilder, Task> configure, WebSettings web)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        await configure(builder);
        return builder.AddWeb(web).Build().MapWeb();
    }
}
