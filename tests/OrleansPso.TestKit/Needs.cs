using System.Diagnostics;
using Xunit;

namespace OrleansPso.TestKit;

/// <summary>Skips a test, visibly, where the machine lacks something. In CI the lack fails the test instead.</summary>
public static class Needs
{
    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = FindProgram(name);
        That(path is not null, $"needs '{name}' on PATH");
        return path!;
    }

    /// <summary>A module that the python3 on PATH can import.</summary>
    public static void PythonModule(string name)
    {
        using var python = Process.Start(Program("python3"), ["-c", $"import importlib.util, sys; sys.exit(importlib.util.find_spec('{name}') is None)"]);
        python.WaitForExit();
        That(python.ExitCode == 0, $"needs Python's '{name}'");
    }

    /// <summary>For a test that takes long: it waits for a cluster, a scheduler or a simulator, or it builds something.</summary>
    public static void SlowTests() => That(Environment.GetEnvironmentVariable("PSO_SLOW_TESTS") == "1", "is slow, and runs with PSO_SLOW_TESTS=1");

    public static void Unix() => That(!OperatingSystem.IsWindows(), "needs a Unix shell and signals");

    public static void Linux() => That(OperatingSystem.IsLinux(), "needs Linux");

    public static void That(bool present, string reason)
    {
        if (present)
        {
            return;
        }

        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"Nothing may be skipped in CI, and this test {reason}.");
        Assert.Skip(reason);
    }

    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
}
