using System.Net;

namespace OrleansPso.Web.Security;

/// <summary>The Host headers that we answer, so that a page can't reach us by pointing its own name at our address.</summary>
internal sealed class KnownHosts
{
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };
    private readonly bool _loopbackOnly;

    public KnownHosts(WebSettings settings)
    {
        _loopbackOnly = settings.Address.IsLoopback;
        _names.Add(settings.Address.Host);
        _names.UnionWith((settings.Hosts ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(name => new HostString(name).Host));
        if (!_loopbackOnly)
        {
            _names.Add(Dns.GetHostName());
        }
    }

    /// <summary>The port is ignored, since tunnels and containers map it.</summary>
    public bool Contains(HostString host) =>
        _names.Contains(host.Host) || (IPAddress.TryParse(host.Host, out var address) && (!_loopbackOnly || IPAddress.IsLoopback(address)));
}
