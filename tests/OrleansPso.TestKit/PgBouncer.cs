using System.Diagnostics;

namespace OrleansPso.TestKit;

/// <summary>A PgBouncer in transaction mode before a server of our own. It wipes each session after every transaction.</summary>
public sealed class PgBouncer : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly PostgresServer _server;
    private readonly int _port = FreePort.Next();
    private Process? _process;

    private PgBouncer(PostgresServer server) => _server = server;

    public string Log => File.Exists(_folder.PathOf("log")) ? File.ReadAllText(_folder.PathOf("log")) : "";

    public static async Task<PgBouncer> StartAsync(PostgresServer server)
    {
        var (program, bouncer) = (Needs.Program("pgbouncer"), new PgBouncer(server));
        var settings = bouncer._folder.Write("pgbouncer.ini", $"""
            [databases]
            * = host=127.0.0.1 port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {bouncer._port}
            unix_socket_dir =
            logfile = {bouncer._folder.PathOf("log")}
            auth_type = scram-sha-256
            auth_file = {bouncer._folder.Write("users", $"\"{PostgresServer.User}\" \"{server.Password}\"")}
            pool_mode = transaction
            server_reset_query_always = 1
            server_login_retry = 1
            """);
        await PostgresServer.HandOverAsync(bouncer._folder);
        bouncer._process = Process.Start(new ProcessStartInfo(program, ["--quiet", settings]) { UserName = PostgresServer.RunAs, WorkingDirectory = bouncer._folder.Path });
        await Eventually.True(() => bouncer.Log.Contains("process up", StringComparison.Ordinal));
        return bouncer;
    }

    /// <summary>The URL of one of the server's databases, through this.</summary>
    public string Before(string url) => url.Replace($":{_server.Port}/", $":{_port}/", StringComparison.Ordinal);

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _folder.Dispose();
    }
}
