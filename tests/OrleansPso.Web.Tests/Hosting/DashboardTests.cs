using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansPso.Client;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Postgres;
using OrleansPso.Web.Hosting;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Tests;

public sealed class DashboardTests(Chromium chromium)
{
    [Fact]
    public async Task The_dashboard_lists_our_grains_on_both_silos_of_a_cluster()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        using var folder = new TempFolder();
        await using var postgres = await PostgresServer.CreateAsync();
        var url = ClusterUrl.Parse(await postgres.CreateDatabaseAsync());
        await using var store = await PostgresRunStore.OpenAsync(url);
        Task Silo(IHostApplicationBuilder builder) => builder.AddClusterSiloAsync(store, url, 1, folder.Path, new() { SiloPort = 0, GatewayPort = 0 });

        await using var withoutPages = await Member.StartAsync(Silo, hasPages: false);
        await using var withPages = await Member.StartAsync(Silo, hasPages: true);
        await using var client = await Member.StartAsync(builder => builder.AddClusterClientAsync(store, url), hasPages: true);
        var runs = client.App.Services.GetRequiredService<PsoClient>();
        await runs.SubmitProblemAsync(Journals.Parse(TestProblems.Script("sleep 0.2; echo $0").Replace("particles = 4", "particles = 40")), new() { Name = "spread" }, _ => null);

        foreach (var member in new[] { withPages, client })
        {
            await using var tab = await chromium.OpenAsync(member.App.WebLink());
            await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.ClickAsync("nav a[href^='/dashboard']"));
            await tab.Page.WaitForSelectorAsync("a[href='#/grains']");
            await tab.Page.ClickAsync("a[href='#/grains']");

            await tab.UntilAsync("['ParticleGrain', 'NeighborhoodGrain', 'CoordinatorGrain'].every(type => document.body.textContent.includes(type))");
            await Eventually.True(async () => await CountSilosWithParticlesAsync(tab) == 2);
            await tab.IsFaultlessAsync();
        }
    }

    private static async Task<int> CountSilosWithParticlesAsync(Tab tab) =>
        (await tab.ReadAsync<JsonElement>("fetch('DashboardCounters').then(response => response.json())")).GetProperty("simpleGrainStats").EnumerateArray()
            .Count(row => row.GetProperty("grainType").GetString()!.EndsWith("ParticleGrain", StringComparison.Ordinal) && row.GetProperty("activationCount").GetInt32() > 0);

    /// <summary>A silo or a client of the cluster.</summary>
    private sealed record Member(IHost App) : IAsyncDisposable
    {
        public static async Task<Member> StartAsync(Func<IHostApplicationBuilder, Task> join, bool hasPages)
        {
            IHost host;
            if (hasPages)
            {
                var builder = WebApplication.CreateEmptyBuilder(new());
                await join(builder);
                host = builder.AddWeb(new(HttpAddress.Parse("0"))).Build().MapWeb();
            }
            else
            {
                var builder = Host.CreateEmptyApplicationBuilder(new());
                await join(builder);
                builder.AddDashboard();
                host = builder.Build();
            }

            await host.StartAsync();
            return new(host);
        }

        public async ValueTask DisposeAsync()
        {
            await App.StopAsync();
            App.Dispose();
        }
    }
}
