using System.Diagnostics;
using System.Globalization;

namespace OrleansPso.TestKit;

/// <summary>A PostgreSQL server of our own, on a free loopback port, with its data in a temporary folder.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    public const string User = "pso";

    /// <summary>The folder of PostgreSQL's programs, or null on a machine without them.</summary>
    private static readonly string? Programs = FindPrograms();

    /// <summary>PostgreSQL refuses to run as root.</summary>
    public static readonly string? RunAs = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? "postgres" : null;

    private readonly TempFolder _folder = new();
    private int _databases;

    private PostgresServer()
    {
    }

    public static bool IsInstalled => Programs is not null;

    /// <summary>Occurs nowhere else, so that a test can search any output for it.</summary>
    public string Password { get; } = $"secret{Guid.NewGuid():N}";

    public int Port { get; } = FreePort.Next();

    public string Folder => _folder.Path;

    private string Data => _folder.PathOf("data");

    /// <summary>Starts a new server, or skips the test where PostgreSQL is not installed.</summary>
    /// <param name="settings">For postgresql.conf, where <c>{folder}</c> stands for <see cref="Folder"/>.</param>
    /// <param name="files">To put in that folder, for the server's eyes only.</param>
    public static async Task<PostgresServer> CreateAsync(string settings = "", params (string Name, string Text)[] files)
    {
        Needs.That(IsInstalled, "needs PostgreSQL's initdb on PATH or under /usr/lib/postgresql");
        var server = new PostgresServer();
        try
        {
            await server.InitializeAsync(settings, files);
            await server.StartAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Gives a folder to the user that the server runs as.</summary>
    public static async Task HandOverAsync(TempFolder folder)
    {
        if (RunAs is not null)
        {
            using var chown = Process.Start("chown", ["-R", RunAs, folder.Path]);
            await chown.WaitForExitAsync();
        }
    }

    /// <summary>Makes an empty database and returns its cluster URL.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        var name = $"test{Interlocked.Increment(ref _databases)}";
        await ExecuteAsync(UrlOf("postgres"), $"CREATE DATABASE {name}");
        return UrlOf(name);
    }

    public string UrlOf(string database) => $"postgres://{User}:{Password}@127.0.0.1:{Port}/{database}";

    /// <summary>Runs SQL with psql, and returns the rows with '|' between their columns.</summary>
    public async Task<string> ExecuteAsync(string url, string sql) =>
        (await RunAsync("psql", "--no-psqlrc", "--quiet", "--no-align", "--tuples-only", "--command", sql, url)).Trim();

    /// <summary>Runs a dump, which may be too long for a command line.</summary>
    public Task LoadAsync(string url, string dump) => RunAsync("psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--file", _folder.Write("dump.sql", dump), url);

    public Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", "--timeout=180", "--pgdata", Data, "--log", _folder.PathOf("log"));

    /// <summary>Stops the server: politely, or as a crash does, after which it has to recover.</summary>
    public Task StopAsync(bool crash = false) =>
        RunAsync("pg_ctl", "stop", "--wait", "--timeout=180", "--pgdata", Data, "--mode", crash ? "immediate" : "fast");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            await StopAsync(crash: true);
        }

        _folder.Dispose();
    }

    private static string? FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [];
        return versions
            .OrderByDescending(version => double.TryParse(Path.GetFileName(version), CultureInfo.InvariantCulture, out var number) ? number : 0)
            .Select(version => Path.Combine(version, "bin"))
            .FirstOrDefault(programs => File.Exists(Path.Combine(programs, "initdb")))
            ?? Path.GetDirectoryName(Needs.FindProgram("initdb"));
    }

    private async Task InitializeAsync(string settings, (string Name, string Text)[] files)
    {
        var passwordFile = _folder.Write("password", Password);
        foreach (var path in files.Select(file => _folder.Write(file.Name, file.Text)))
        {
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead);
            }
        }

        await HandOverAsync(_folder);
        await RunAsync(
            "initdb", "--pgdata", Data, "--username", User, "--pwfile", passwordFile, "--auth=scram-sha-256", "--encoding=UTF8", "--no-locale", "--no-sync");
        await File.AppendAllTextAsync(
            Path.Combine(Data, "postgresql.conf"),
            $"listen_addresses = '127.0.0.1'\nport = {Port}\nunix_socket_directories = ''\n{settings.Replace("{folder}", Folder, StringComparison.Ordinal)}\n");
    }

    private async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(Path.Combine(Programs!, program), arguments)
        {
            UserName = RunAs,
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? await output : throw new InvalidOperationException($"{program} failed: {await errors}");
    }
}
