using System.Net;
using System.Net.Sockets;

namespace OrleansPso.Web.Security;

/// <summary>Where the pages are served: the value of <c>--http</c>.</summary>
/// <param name="Host">The host as the user wrote it.</param>
/// <param name="Addresses">The local addresses to listen on.</param>
/// <param name="Port">The port, or 0 for any free one.</param>
internal sealed record HttpAddress(string Host, IReadOnlyList<IPAddress> Addresses, int Port)
{
    public const string Default = "http://127.0.0.1:8080";

    public bool IsLoopback => Addresses.All(IPAddress.IsLoopback);

    /// <summary>The host for a link that works on this machine.</summary>
    public string LinkHost => Addresses[0].Equals(IPAddress.Any) || Addresses[0].Equals(IPAddress.IPv6Any) ? "127.0.0.1" : Host;

    /// <summary>Reads <c>http://host:port</c>, <c>host:port</c> or a bare port, which means loopback.</summary>
    /// <exception cref="FormatException">The text is none of those, or its host is unknown.</exception>
    public static HttpAddress Parse(string text)
    {
        if (!Uri.TryCreate(Complete(text.Trim()), UriKind.Absolute, out var url) || url.PathAndQuery != "/" || url.UserInfo != "")
        {
            throw new FormatException($"The HTTP address must look like {Default}, with a port from 0 to 65535 and no path, but is '{text}'.");
        }

        if (url.Scheme != Uri.UriSchemeHttp)
        {
            throw new FormatException($"The HTTP address must start with http://, but is '{text}'. For HTTPS, put a reverse proxy in front.");
        }

        // Each address would draw a different free port.
        var addresses = Resolve(url);
        return new HttpAddress(url.Host, url.Port == 0 ? addresses[..1] : addresses, url.Port);
    }

    private static string Complete(string text)
    {
        var port = text.TrimStart(':');
        var url = port.Length > 0 && port.All(char.IsAsciiDigit) ? $"http://127.0.0.1:{port}"
            : text.Contains("://", StringComparison.Ordinal) ? text
            : $"http://{text}";
        return url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
    }

    // Given a name, Kestrel would listen on every interface.
    private static IPAddress[] Resolve(Uri url)
    {
        if (IPAddress.TryParse(url.DnsSafeHost, out var address))
        {
            return [address];
        }

        try
        {
            return url.IsLoopback ? [IPAddress.Loopback] : [.. Dns.GetHostAddresses(url.DnsSafeHost).Distinct()];
        }
        catch (SocketException)
        {
            throw new FormatException($"The host '{url.Host}' of the HTTP address is unknown. Give a name or an address of this machine.");
        }
    }
}
