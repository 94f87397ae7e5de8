using System.Reflection;
using System.Runtime.InteropServices;
using OrleansPso.Execution.Assemblies;
using OrleansPso.Execution.Families;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Workers;

/// <summary>Starts <see cref="AssemblyProgram"/> as a worker, so that a user's .NET code can hang or crash without harm to the silo.</summary>
internal static class AssemblyWorker
{
    /// <summary>The host of the shared runtime that this process uses. Null in a self-contained application, whose runtime lies beside it.</summary>
    private static readonly string? SharedHost = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory()) == Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory)
        ? null
        : SearchPath.Find("dotnet", Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    public static Invocation Prepare(Invocation invocation, ObjectiveSpec spec)
    {
        var program = typeof(AssemblyProgram).Assembly.Location;
        if (program == "")
        {
            throw new ObjectiveUnavailableException("Can't run an assembly objective from a single-file application: publish it with OrleansPso.Execution.dll as a file.");
        }

        string[] start = SharedHost is null && Assembly.GetEntryAssembly()?.GetName().Name == "pso" && Path.GetFileNameWithoutExtension(Environment.ProcessPath) != "dotnet"
            ? [Environment.ProcessPath!, AssemblyProgram.PsoOption]
            : [SharedHost ?? "dotnet", "exec", "--runtimeconfig", WriteRuntimeConfig(invocation.Directory), program];

        // Otherwise each killed worker would leave a socket and two pipes in the temp folder.
        invocation.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
        return invocation with { Arguments = [.. start, Path.Combine(invocation.Directory, spec.Assembly!), spec.Type ?? ""] };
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
