using System.Reflection;
using System.Runtime.InteropServices;
using OrleansPso.Problems.Execution.Assemblies;
using OrleansPso.Problems.Execution.Families;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Workers;

/// <summary>Starts <see cref="AssemblyProgram"/> as a worker, so that a user's .NET code can hang or crash without harm to the silo.</summary>
internal static class AssemblyWorker
{
    /// <summary>The host of the shared runtime that this process uses. Null in a self-contained application, whose runtime lies beside it.</summary>
    private static readonly string? SharedHost = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory()) == Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory)
        ? null
        : SearchPath.Find("dotnet", Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    public static Launch Prepare(Launch launch, ObjectiveSpec spec)
    {
        var program = typeof(AssemblyProgram).Assembly.Location;
        if (program == "")
        {
            throw new ObjectiveUnavailableException("Can't run an assembly objective from a single-file application: publish it with OrleansPso.Problems.dll as a file.");
        }

        string[] start = SharedHost is null && Assembly.GetEntryAssembly()?.GetName().Name == "pso" && Path.GetFileNameWithoutExtension(Environment.ProcessPath) != "dotnet"
            ? [Environment.ProcessPath!, AssemblyProgram.PsoOption]
            : [SharedHost ?? "dotnet", "exec", "--runtimeconfig", WriteRuntimeConfig(launch.Directory), program];

        // Otherwise each killed worker would leave a socket and two pipes in the temp folder.
        launch.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
        return launch with { Arguments = [.. start, Path.Combine(launch.Directory, spec.Assembly!), spec.Type ?? ""] };
    }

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
