using System.Runtime.InteropServices;
using OrleansPso.Problems.Execution.Assemblies;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Workers;

/// <summary>Starts <see cref="AssemblyProgram"/> as a worker, so that a user's .NET code can hang or crash without harm to the silo.</summary>
internal static class AssemblyWorker
{
    public static Launch Prepare(Launch launch, ObjectiveSpec spec)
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
        return launch with { Arguments = arguments };
    }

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
