using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace OrleansPso.TestKit;

/// <summary>
/// The built <c>pso</c> as a real process. A project that uses this references OrleansPso.Cli, which puts pso.dll beside it.
/// PSO_UNDER_TEST names another pso to start, such as that of an archive.
/// </summary>
public sealed class Pso : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _stdout = new();
    private readonly StringBuilder _stderr = new();
    private readonly Task _collecting;

    private Pso(Process process)
    {
        _process = process;
        process.StandardInput.Close();
        _collecting = Task.WhenAll(Collect(process.StandardOutput, _stdout), Collect(process.StandardError, _stderr));
    }

    /// <summary>The program and first argument that start pso, for a test that starts it through a shell.</summary>
    public static IReadOnlyList<string> Command { get; } = Environment.GetEnvironmentVariable("PSO_UNDER_TEST") is { } program
        ? ["/usr/bin/env", program]
        : [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? Needs.FindProgram("dotnet") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "pso.dll")];

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>What it has printed so far.</summary>
    public string Stdout => Snapshot(_stdout);

    public string Stderr => Snapshot(_stderr);

    public static Pso Start(string folder, params string[] arguments) => Start(folder, new Dictionary<string, string?>(), arguments);

    /// <summary>A null in <paramref name="environment"/> removes that variable.</summary>
    public static Pso Start(string folder, IReadOnlyDictionary<string, string?> environment, params string[] arguments) =>
        Launch(folder, environment, [.. Command, .. arguments]);

    /// <summary>Starts it through a program that becomes it, such as <c>ip netns exec NAME</c>.</summary>
    public static Pso StartThrough(string[] wrapper, string folder, params string[] arguments) =>
        Launch(folder, new Dictionary<string, string?>(), [.. wrapper, .. Command, .. arguments]);

    /// <summary>Starts a shell script in which <c>pso</c> is a command, for pipes, redirections and limits.</summary>
    public static Pso StartShell(string folder, string script) => Launch(
        folder,
        new Dictionary<string, string?> { ["HOST"] = Command[0], ["PROGRAM"] = Command[1] },
        ["bash", "-c", $"pso() {{ \"$HOST\" \"$PROGRAM\" \"$@\"; }}\n{script}"]);

    public static Task<PsoOutcome> RunAsync(string folder, params string[] arguments) => RunAsync(folder, new Dictionary<string, string?>(), arguments);

    public static async Task<PsoOutcome> RunAsync(string folder, IReadOnlyDictionary<string, string?> environment, params string[] arguments)
    {
        using var pso = Start(folder, environment, arguments);
        return await pso.WaitForExitAsync();
    }

    /// <summary>Returns the first whole line of either stream that holds the text. Fails if the process ends without one.</summary>
    public async Task<string> WaitForLineAsync(string text)
    {
        string? Find() => Stdout.Split('\n').SkipLast(1).Concat(Stderr.Split('\n').SkipLast(1))
            .FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

        await Eventually.True(() => _collecting.IsCompleted || Find() is not null, $"pso prints '{text}'");
        return Find()?.TrimEnd('\r') ?? throw new InvalidOperationException($"pso ended without printing '{text}':\n{Stdout}\n{Stderr}");
    }

    public async Task<PsoOutcome> WaitForExitAsync(TimeSpan? patience = null)
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _collecting).WaitAsync(patience ?? Eventually.Patience);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"pso did not end:\n{Stdout}\n{Stderr}");
        }

        return new PsoOutcome(_process.ExitCode, Stdout, Stderr);
    }

    /// <summary>Sends a signal to this process alone, by name: INT, TERM, KILL, STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>Ends this process as <c>kill -9</c> does, without its children.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    /// <summary>Starts any command that becomes a pso.</summary>
    public static Pso Launch(string folder, IReadOnlyDictionary<string, string?> environment, string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // A test must never reach the developer's own cluster.
        start.Environment.Remove("PSO_CLUSTER");
        start.Environment.Remove("PSO_TOKEN");
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new Pso(Process.Start(start)!);
    }

    private static async Task Collect(StreamReader stream, StringBuilder text)
    {
        var buffer = new char[16 * 1024];
        while (await stream.ReadAsync(buffer) is > 0 and var count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
