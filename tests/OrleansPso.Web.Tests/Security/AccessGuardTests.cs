using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using OrleansPso.Web.Hosting;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Tests;

public sealed class AccessGuardTests(WebServer server) : IClassFixture<WebServer>
{
    [Theory]
    [InlineData(null, null)]
    [InlineData("Authorization", "Bearer wrong")]
    [InlineData("Cookie", "pso-0=wrong")]
    public async Task Every_route_but_the_health_check_needs_the_token(string? header, string? value)
    {
        var routes = ((IEndpointRouteBuilder)server.App).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>()
            .Select(route => (Method: route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0] ?? "GET", Path: Regex.Replace(route.RoutePattern.RawText!, "{.*?}", "1")))
            .Where(route => route.Path != "/healthz")
            .Append((Method: "GET", Path: "/nothing"))
            .ToList();
        Assert.Contains(("GET", "/dashboard/GrainState"), routes);
        Assert.Contains(("GET", "/metrics"), routes);

        foreach (var (method, path) in routes)
        {
            using var response = await SendAsync(method, path, header is null ? [] : [(header, value!)]);
            Assert.Equal((path, HttpStatusCode.Unauthorized, "Bearer"), (path, response.StatusCode, response.Headers.WwwAuthenticate.ToString()));
        }
    }

    [Fact]
    public async Task The_link_trades_its_token_for_a_cookie()
    {
        using var response = await SendAsync("GET", $"/compare?run=a&token={server.Token}&run=b");

        Assert.Equal("/compare?run=a&run=b", response.Headers.Location!.OriginalString);
        var cookie = Assert.Single(response.Headers.GetValues("Set-Cookie"));
        Assert.Matches($"^pso-{new Uri(server.Origin).Port}=.*samesite=lax; httponly", cookie);
        Assert.DoesNotContain(server.Token, cookie);
        await SendAsync("GET", "/api/runs", ("Cookie", cookie.Split(';')[0])).IsJsonAsync();
        await SendAsync("GET", "/?token=wrong").IsRefusedAsync(401, "token is wrong");
    }

    [Fact]
    public async Task The_link_never_leads_to_another_host()
    {
        using var response = await SendAsync("GET", $"{server.Origin}//example.com/?token={server.Token}");

        Assert.Equal("/example.com/", response.Headers.Location!.OriginalString);
    }

    [Fact]
    public async Task The_cookie_cancels_from_our_pages_and_starts_nothing()
    {
        var (cookie, own) = (await CookieAsync(), ("Origin", server.Origin));

        await SendAsync("POST", "/api/runs/absent/cancel", cookie, own).IsRefusedAsync(404, "no run named");
        await SendAsync("POST", "/api/runs/absent/cancel", cookie).IsRefusedAsync(403, "cookie only");
        await SendAsync("POST", "/api/runs/absent/resume", cookie, own).IsRefusedAsync(403, "cookie only");
        await SendAsync("POST", "/api/runs", cookie, own).IsRefusedAsync(403, "cookie only");
    }

    [Theory]
    [InlineData("POST", "/api/runs/absent/cancel", "Origin", "https://example.com")]
    [InlineData("POST", "/api/runs/absent/cancel", "Origin", "http://127.0.0.1:1")]
    [InlineData("POST", "/api/runs/absent/cancel", "Origin", "null")]
    [InlineData("GET", "/api/runs", "Sec-Fetch-Site", "same-site")]
    [InlineData("GET", "/dashboard/GrainState", "Sec-Fetch-Site", "cross-site")]
    public async Task Another_site_is_refused(string method, string path, string header, string value) =>
        await SendAsync(method, path, await CookieAsync(), (header, value), ("Sec-Fetch-Dest", "document")).IsRefusedAsync(403, "another site");

    [Fact]
    public async Task Another_site_may_link_to_a_page_but_not_frame_it()
    {
        var (cookie, foreign) = (await CookieAsync(), ("Sec-Fetch-Site", "cross-site"));

        using var linked = await SendAsync("GET", "/", cookie, foreign, ("Sec-Fetch-Dest", "document"));

        Assert.Equal(HttpStatusCode.OK, linked.StatusCode);
        Assert.Contains("default-src 'self'", linked.Headers.GetValues("Content-Security-Policy").Single());
        await SendAsync("GET", "/", cookie, foreign, ("Sec-Fetch-Dest", "iframe")).IsRefusedAsync(403, "another site");
    }

    [Fact]
    public Task A_foreign_host_is_refused_even_with_the_token() =>
        SendAsync("GET", "/api/runs", ("Authorization", $"Bearer {server.Token}"), ("Host", "rebound.example")).IsRefusedAsync(403, "'rebound.example' is not a name");

    [Fact]
    public void A_token_is_generated_only_where_none_is_chosen()
    {
        var address = HttpAddress.Parse("0");

        Assert.True(new AccessToken(new(address, "chosen\n")).Matches("chosen"));
        Assert.False(new AccessToken(new(address, " ")).Matches(""));
        Assert.NotEqual(new AccessToken(new(address)).Value, new AccessToken(new(address)).Value);
    }

    private async Task<(string, string)> CookieAsync()
    {
        using var response = await SendAsync("GET", server.App.WebLink());
        return ("Cookie", response.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
    }

    private async Task<HttpResponseMessage> SendAsync(string method, string path, params (string Name, string Value)[] headers)
    {
        using var http = server.Anonymous();
        using var request = new HttpRequestMessage(new(method), path);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return await http.SendAsync(request);
    }
}
