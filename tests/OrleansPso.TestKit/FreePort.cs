using System.Net;
using System.Net.Sockets;

namespace OrleansPso.TestKit;

/// <summary>Loopback ports for servers that must be told their port, or come back on the same one.</summary>
public static class FreePort
{
    // Below the range that the system hands to outgoing connections, one of which could otherwise take the port first.
    private const int First = 15_000;
    private const int Count = 17_000;

    private static int s_cursor = Random.Shared.Next(Count);

    /// <summary>A port that is free now, and that this process has not handed out before.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = First + (Interlocked.Increment(ref s_cursor) % Count);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Taken: try the next.
            }
        }
    }
}
