using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using OrleansPso.Problems.Execution.Assemblies;
using OrleansPso.Problems.Execution.Output;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Workers;

/// <summary>Starts <see cref="AssemblyProgram"/> as a worker, so that a user's .NET code can hang or crash without harm to the silo.</summary>
internal static class AssemblyWorker
{
    /// <summary>Granted on top of the problem's timeout, which is meant for an evaluation and not for starting .NET.</summary>
    private static readonly TimeSpan TimeToLoad = TimeSpan.FromMinutes(1);

    public static Worker Start(Launch launch, ObjectiveSpec spec)
    {
        var program = typeof(AssemblyProgram).Assembly.Location;
        if (program == "")
        {
            throw new ObjectiveUnavailableException("Can't run an assembly objective from a single-file application: publish it with OrleansPso.Problems.dll as a file.");
        }

        var assembly = Path.Combine(launch.Directory, spec.Assembly!);
        string[] arguments = [FindDotnet(), "exec", "--runtimeconfig", WriteRuntimeConfig(launch.Directory), program, assembly, spec.Type ?? ""];

        // Otherwise each killed worker would leave a socket and two pipes in the temp folder.
        launch.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
        return new Worker(launch with { Arguments = arguments }, AssemblyProgram.AnswerMarker);
    }

    /// <exception cref="ObjectiveUnavailableException">The assembly has no usable objective.</exception>
    public static void AwaitLoaded(Worker worker, ObjectiveSpec spec, CancellationToken cancellation)
    {
        if (JsonNode.Parse(worker.AwaitAnswer(new Deadline(spec.Timeout + TimeToLoad, cancellation)))!["error"] is { } error)
        {
            throw new ObjectiveUnavailableException($"Can't load {spec.Assembly}: {Excerpt.Start(error.ToString().Trim(), 1000)}");
        }
    }

    public static Transcript AsUserSeesIt(Transcript transcript, ObjectiveSpec spec) => transcript with
    {
        CommandLine = $"{spec.Assembly} {spec.Type}".TrimEnd(),
        Stdout = string.Join('\n', transcript.Stdout.Split('\n').Where(line => line != "" && !line.StartsWith(AssemblyProgram.AnswerMarker, StringComparison.Ordinal))),
    };

    /// <summary>The host of the shared runtime that this process uses; a self-contained application has to find one on PATH.</summary>
    private static string FindDotnet() => ProgramFinder.Search("dotnet", Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")) ?? "dotnet";

    private static string WriteRuntimeConfig(string directory)
    {
        var path = Path.Combine(directory, "pso-worker.runtimeconfig.json");
        File.WriteAllText(path, $$"""
            {
              "runtimeOptions": {
                "framework": { "name": "Microsoft.NETCore.App", "version": "{{Environment.Version.Major}}.0.0" },
                "rollForward": "Major",
                "configProperties": {
                  "System.GC.Concurrent": false,
                  "System.Globalization.Invariant": true,
                  "System.Globalization.PredefinedCulturesOnly": false
                }
              }
            }
            """);
        return path;
    }
}
