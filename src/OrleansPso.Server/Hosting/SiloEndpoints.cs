using System.Net;
using System.Net.Sockets;
using Orleans.Configuration;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Server;

/// <summary>Where a cluster's silo listens, and the address under which the others reach it.</summary>
public sealed record SiloEndpoints
{
    /// <summary>The port for other silos: 11111 by default, or 0 for any free one.</summary>
    public int SiloPort { get; init; } = EndpointOptions.DEFAULT_SILO_PORT;

    /// <summary>The port for clients: 30000 by default, or 0 for any free one.</summary>
    public int GatewayPort { get; init; } = EndpointOptions.DEFAULT_GATEWAY_PORT;

    /// <summary>A host name or address. By default, the address from which this machine reaches the database.</summary>
    public string? Advertise { get; init; }

    /// <exception cref="IOException">A port is in use, or the name has no address.</exception>
    internal EndpointOptions Resolve(ClusterUrl url)
    {
        var advertised = Advertise is null ? AddressToward(url) : AddressOf(Advertise);
        var listening = IPAddress.IsLoopback(advertised) ? advertised : advertised.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        using var silo = Reserve(listening, SiloPort, "silo");
        using var gateway = Reserve(listening, GatewayPort, "gateway");
        var (siloEndpoint, gatewayEndpoint) = ((IPEndPoint)silo.LocalEndPoint!, (IPEndPoint)gateway.LocalEndPoint!);
        return new EndpointOptions
        {
            AdvertisedIPAddress = advertised,
            SiloPort = siloEndpoint.Port,
            GatewayPort = gatewayEndpoint.Port,
            SiloListeningEndpoint = siloEndpoint,
            GatewayListeningEndpoint = gatewayEndpoint,
        };
    }

    // Orleans binds with port reuse, under which two silos would share a port without a word.
    private static Socket Reserve(IPAddress address, int port, string purpose)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            socket.Listen();
            return socket;
        }
        catch (SocketException refusal)
        {
            socket.Dispose();
            var cause = refusal.SocketErrorCode == SocketError.AddressAlreadyInUse ? "is in use" : $"can't be opened ({refusal.Message})";
            throw new IOException($"The {purpose} port {port} {cause}. Choose another with --{purpose}-port, or 0 for any free one.", refusal);
        }
    }

    private static IPAddress AddressOf(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception unknown) when (unknown is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new IOException($"'{host}' is not an address at which other machines could reach this silo. Give one with --advertise.", unknown);
        }
    }

    private static bool CanResolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).Length > 0;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static IPAddress AddressToward(ClusterUrl url)
    {
        if (url.Hosts.Where(host => !ClusterUrl.IsSocket(host.Name)).ToList() is not [_, ..] hosts)
        {
            return IPAddress.Loopback;
        }

        var database = hosts.FirstOrDefault(host => CanResolve(host.Name), hosts[0]);

        // Connecting a datagram socket only asks the routing table; nothing is sent.
        var server = AddressOf(database.Name);
        using var route = new Socket(server.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        route.Connect(server, database.Port);
        return ((IPEndPoint)route.LocalEndPoint!).Address;
    }
}
