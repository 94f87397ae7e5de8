using Microsoft.AspNetCore.Http.Extensions;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Security;

/// <summary>Stands before every route but the health check. Whoever gets past it with the token can run commands.</summary>
internal sealed class AccessGuard(RequestDelegate next, AccessToken token, KnownHosts hosts)
{
    private const string Bearer = "Bearer ";
    private const string TokenParameter = "token";

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (request.Path == HealthEndpoint.Path)
        {
            return next(context);
        }

        if (!hosts.Contains(request.Host))
        {
            throw Forbidden($"The host '{request.Host.Host}' is not a name of this server. If it is meant to be, add it to {WebSettings.HostsVariable}.");
        }

        if (HttpMethods.IsGet(request.Method) && request.Query.ContainsKey(TokenParameter))
        {
            ExchangeTokenForCookie(context);
            return Task.CompletedTask;
        }

        var hasToken = Authenticate(request);
        if (CrossSite.IsForeign(request))
        {
            throw Forbidden("This request comes from another site's page, and those are refused.");
        }

        if (!hasToken && !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && !CookieMayWrite(context))
        {
            throw Forbidden("The cookie only lets our own pages watch and cancel. Send the token as 'Authorization: Bearer TOKEN'.");
        }

        return next(context);
    }

    private static bool CookieMayWrite(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<OpenToPages>() is not null && CrossSite.IsOwn(context.Request);

    // Cookies ignore ports, and two servers on one machine must not overwrite each other's.
    private static string CookieName(HttpRequest request) => $"pso-{request.Host.Port ?? 0}";

    private static Refusal Forbidden(string cause) => new(StatusCodes.Status403Forbidden, cause);

    private static Refusal WrongToken() => new(StatusCodes.Status401Unauthorized, "That token is wrong. A generated one changes whenever the server starts.");

    /// <summary>True for the token itself, false for the cookie.</summary>
    private bool Authenticate(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return token.Matches(header[Bearer.Length..].Trim()) ? true : throw WrongToken();
        }

        return token.MatchesCookie(request.Cookies[CookieName(request)]) ? false : throw new Refusal(
            StatusCodes.Status401Unauthorized,
            $"Open the link that pso printed, or give the value of {WebSettings.TokenVariable}. A program sends it as 'Authorization: Bearer TOKEN'.");
    }

    // The redirect takes the token out of the address bar. Lax, unlike Strict, lets the link work from a chat or a mail.
    private void ExchangeTokenForCookie(HttpContext context)
    {
        var request = context.Request;
        if (!token.Matches(request.Query[TokenParameter].ToString().Trim()))
        {
            throw WrongToken();
        }

        context.Response.Cookies.Append(CookieName(request), token.Cookie, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax });
        var query = new QueryBuilder(request.Query.Where(parameter => !parameter.Key.Equals(TokenParameter, StringComparison.OrdinalIgnoreCase)));

        // A path that began with two slashes would name another host.
        context.Response.Redirect($"/{request.Path.ToUriComponent().TrimStart('/')}{query}");
    }

    /// <summary>Marks an endpoint that changes something, and that our pages may call with their cookie.</summary>
    public sealed class OpenToPages;
}
