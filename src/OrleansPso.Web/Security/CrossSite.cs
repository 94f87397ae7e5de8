namespace OrleansPso.Web.Security;

/// <summary>Tells from the headers that a browser adds, and a page can't forge, whose page caused a request.</summary>
internal static class CrossSite
{
    /// <summary>Another site's page, on another port of this host too. It may do no more than link to one of our pages.</summary>
    public static bool IsForeign(HttpRequest request) =>
        (request.Headers.Origin.Count > 0 && !IsOwn(request))
        || (request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && !OpensPage(request));

    /// <summary>The scheme is left out, because a proxy in front may have ended TLS.</summary>
    public static bool IsOwn(HttpRequest request) =>
        request.Headers.Origin.ToString().Split("://") is ["http" or "https", var host] && host.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);

    // Some of the dashboard's GET routes call grains, so only its front page counts.
    private static bool OpensPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && request.Headers["Sec-Fetch-Dest"] == "document"
        && (request.Path.Value is "/" or "/compare" or "/dashboard" or "/dashboard/" || request.Path.StartsWithSegments("/runs"));
}
