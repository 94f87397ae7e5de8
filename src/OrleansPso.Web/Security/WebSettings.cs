namespace OrleansPso.Web.Security;

/// <summary>What the web part is told from outside.</summary>
/// <param name="Address">Where to listen.</param>
/// <param name="Token">The token to ask for. Without one, it is generated.</param>
/// <param name="Hosts">Further names by which the server is reached, separated by commas.</param>
internal sealed record WebSettings(HttpAddress Address, string? Token = null, string? Hosts = null)
{
    public const string TokenVariable = "PSO_TOKEN";
    public const string HostsVariable = "PSO_HTTP_HOSTS";

    /// <exception cref="FormatException">The URL is not valid.</exception>
    public static WebSettings FromEnvironment(string url) =>
        new(HttpAddress.Parse(url), Environment.GetEnvironmentVariable(TokenVariable), Environment.GetEnvironmentVariable(HostsVariable));
}
