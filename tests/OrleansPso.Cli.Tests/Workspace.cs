using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>A user's folder, with two problems in it and ways to run <c>pso</c> there.</summary>
public class Workspace : IDisposable
{
    /// <summary>A formula with 40 evaluations.</summary>
    public const string Bowl = """
        seed = 1
        [variables]
        x = { min = -5, max = 5 }
        label = { choices = ["[red]é\u001b[2J"] }
        [objective]
        expression = "(x - 1)^2"
        [swarm]
        method = "classic"
        particles = 10
        [stop]
        evaluations = 40
        """;

    /// <summary>A command with 8 evaluations, which does a first few and then waits for <see cref="OpenGate"/>.</summary>
    private const string Gated = """
        seed = 1
        [variables]
        x = { min = 1, max = 2 }
        [objective]
        command = ["sh", "gated.sh", "{{x}}", '{folder}']
        [swarm]
        method = "classic"
        particles = 4
        [stop]
        evaluations = 8
        """;

    private const string GatedScript = """
        if ! mkdir "$2/first" 2>/dev/null && ! mkdir "$2/second" 2>/dev/null; then
          echo $$ > "$2/pid.$$" && mv "$2/pid.$$" "$2/waiting"
          while [ -d "$2" ] && [ ! -e "$2/gate" ]; do sleep 0.05; done
        fi
        echo "$1"
        """;

    public Workspace()
    {
        Folder.Write("bowl.toml", Bowl);
        Folder.Write("gated.toml", Gated.Replace("{folder}", Folder.Path, StringComparison.Ordinal));
        Folder.Write("gated.sh", GatedScript);
    }

    public TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    public Task<PsoOutcome> PsoAsync(params string[] arguments) => Pso.RunAsync(Folder.Path, arguments);

    public async Task<PsoOutcome> ShellAsync(string script)
    {
        Needs.Program("bash");
        using var shell = Pso.StartShell(Folder.Path, script);
        return await shell.WaitForExitAsync();
    }

    public async Task<JsonElement> StatusAsync(string run) => (await PsoAsync("status", run, "--json")).Expect().Json();

    /// <summary>Starts the gated problem on one slot, and returns when two evaluations are done and the third waits.</summary>
    public async Task<Pso> StartGatedAsync(params string[] arguments)
    {
        Needs.Unix();
        var pso = Pso.Start(Folder.Path, ["run", "gated.toml", "--slots", "1", .. arguments]);
        await Eventually.True(() => File.Exists(Folder.PathOf("waiting")) || pso.HasExited);
        Assert.False(pso.HasExited, pso.Stderr);
        return pso;
    }

    public void OpenGate() => Folder.Write("gate", "");

    /// <summary>Whether the evaluation that last began to wait at the gate is still a running process.</summary>
    public async Task<bool> IsWaiterAliveAsync() =>
        (await ShellAsync("ps -o stat= -p \"$(cat waiting)\"")).Stdout.Trim() is [not 'Z', ..];
}
