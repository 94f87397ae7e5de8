using System.ComponentModel;
using System.Diagnostics;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>Runs the drivers in the Peers folder.</summary>
internal static class PeerProgram
{
    /// <summary>Debian's Python packages are installed for the system's interpreter, which need not be the first on PATH.</summary>
    public static string Python { get; } = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public static string PathOf(string driver) => Repository.PathOf($"tests/OrleansPso.Benchmarks/Peers/{driver}");

    /// <summary>The program's output, or null, with the reason on stderr, if it is missing or fails.</summary>
    public static string? Run(TempFolder folder, string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = folder.Path })!;
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == 0)
            {
                return output;
            }

            Console.Error.WriteLine($"{program} exited with {process.ExitCode}.");
        }
        catch (Win32Exception error)
        {
            Console.Error.WriteLine(error.Message);
        }

        return null;
    }
}
