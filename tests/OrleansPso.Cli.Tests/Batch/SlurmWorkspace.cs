using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>A Slurm, and a problem whose script logs each launch and then waits at a gate. The store's name has what a shell or Slurm might take for its own.</summary>
internal sealed class SlurmWorkspace(LocalSlurm slurm) : IDisposable
{
    private const string Store = "it's 100%j $HOME";

    public LocalSlurm Slurm => slurm;

    public TempFolder Folder { get; } = new();

    public string[] Launches => File.ReadAllLines(Folder.PathOf("launches"));

    /// <summary>The script has x as $1, and the test's folder as $SHARED. Unless it ends early, it prints x.</summary>
    public static async Task<SlurmWorkspace> StartAsync(int points, string script = "", string objective = "", string settings = "")
    {
        var space = new SlurmWorkspace(await LocalSlurm.StartAsync(settings));
        space.Folder.Write("launches", "");
        space.Folder.Write("model.sh", $"""
            trap 'echo -99; exit 0' TERM
            echo "$1" >> "$SHARED/launches"
            until [ -e "$SHARED/gate" ] || [ ! -d "$SHARED" ]; do sleep 0.2; done
            {script}
            echo "$1"
            """);
        space.Folder.Write("job.toml", $$$"""
            seed = 1
            start = [{{{string.Join(", ", Enumerable.Range(1, points).Select(x => $"{{ x = {x} }}"))}}}]
            variables.x = { type = "integer", min = 1, max = 100 }
            swarm = { method = "classic", particles = {{{points}}} }
            stop.evaluations = {{{points}}}
            [objective]
            command = ["sh", "model.sh", "{{x}}"]
            env.SHARED = '{{{space.Folder.Path}}}'
            {{{objective}}}
            """);
        return space;
    }

    public Pso Start(params string[] arguments) => Pso.Start(Folder.Path, slurm.Environment, [.. arguments, "--store", Store]);

    public Task<PsoOutcome> PsoAsync(params string[] arguments) => Pso.RunAsync(Folder.Path, slurm.Environment, [.. arguments, "--store", Store]);

    public Task LaunchedAsync(int count) => Eventually.True(() => Launches.Length >= count);

    public void OpenGate() => Folder.Write("gate", "");

    /// <summary>In the order of x.</summary>
    public async Task<List<JsonElement>> ExportAsync() =>
        [.. (await PsoAsync("export", "job", "--format", "jsonl")).Expect().JsonLines().OrderBy(line => line.Number("variables.x"))];

    /// <summary>Every point has its own value, so no answer that a job gave to SIGTERM has counted.</summary>
    public async Task AssertWholeAsync(int points) => Assert.Equal(Enumerable.Range(1, points).Select(x => (double)x), (await ExportAsync()).Select(line => line.Number("value")));

    /// <summary>Puts a script before one of Slurm's programs, which it can call as $REAL.</summary>
    public void Wrap(string program, string script)
    {
        var path = Folder.Write($"bin/{program}", $"#!/bin/sh\nREAL={Needs.Program(program)} SHARED='{Folder.Path}'\n{script}\nexec $REAL \"$@\"\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        slurm.Environment["PATH"] = $"{Folder.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    public void Dispose()
    {
        slurm.Dispose();
        Folder.Dispose();
    }
}
