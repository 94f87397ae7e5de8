using OrleansPso.Cli.Commands;

namespace OrleansPso.Cli.Tests;

/// <summary>What the tests of the deployment files share.</summary>
internal static class DeployTools
{
    /// <summary>Starts any program. The command may begin with <c>NAME=value</c> for its environment.</summary>
    public static Pso Start(string folder, params string[] command)
    {
        Needs.Linux();
        return Pso.StartShell(folder, $"exec env {string.Join(' ', command.Select(word => $"'{word.Replace("'", @"'\''")}'"))}");
    }

    public static async Task<PsoOutcome> RunAsync(string folder, params string[] command)
    {
        // One of the commands is a whole build.
        using var process = Start(folder, command);
        return await process.WaitForExitAsync(patience: 4 * Eventually.Patience);
    }

    public static void AssertPsoAccepts(IEnumerable<string> arguments) => Assert.Empty(CommandLine.CreateRoot().Parse([.. arguments]).Errors);
}
