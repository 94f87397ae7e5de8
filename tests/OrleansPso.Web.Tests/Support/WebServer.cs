using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OrleansPso.Client;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Sqlite;
using OrleansPso.Web.Hosting;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Tests;

/// <summary>What <c>pso serve</c> hosts: an embedded silo and the web part, on a free loopback port with a store of its own.</summary>
public sealed class WebServer : IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private SqliteRunStore _store = null!;

    internal WebApplication App { get; private set; } = null!;

    internal PsoClient Client => App.Services.GetRequiredService<PsoClient>();

    internal string Token => App.Services.GetRequiredService<AccessToken>().Value;

    internal string Origin => new Uri(App.WebLink()).GetLeftPart(UriPartial.Authority);

    /// <summary>A client that sends the token.</summary>
    internal HttpClient Http { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        _store = await SqliteRunStore.OpenAsync(_folder.Path);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.AddEmbeddedSilo(_store, slots: 2, isServer: true);
        App = builder.AddWeb(new WebSettings(HttpAddress.Parse("0"))).Build().MapWeb();
        await App.StartAsync();
        Http = Anonymous();
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await App.StopAsync();
        await App.DisposeAsync();
        await _store.DisposeAsync();
        _folder.Dispose();
    }

    internal HttpClient Anonymous() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false, Expect100ContinueTimeout = Eventually.Patience })
        {
            BaseAddress = new(Origin),
            Timeout = Eventually.Patience,
        };

    internal async Task SubmitAsync(string name, string problem)
    {
        using var response = await Http.PostAsJsonAsync("/api/runs", new { name, problem });
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
    }

    internal async Task<RunSummary> RunAsync(string name, string problem)
    {
        await SubmitAsync(name, problem);
        return await EndOfAsync(name);
    }

    internal async Task<RunSummary> EndOfAsync(string name) => await Client.WatchAsync(name).LastAsync().AsTask().WaitAsync(Eventually.Patience);

    internal Task<JsonElement> GetAsync(string path) => Http.GetFromJsonAsync<JsonElement>(path);
}
