using System.Globalization;

namespace OrleansPso.Execution.Processes;

internal static class ExitCodes
{
    /// <summary>"code 3", with the likely meaning of one that stands for a signal.</summary>
    public static string Describe(int exitCode) =>
        string.Create(CultureInfo.InvariantCulture, $"code {exitCode}") + (OperatingSystem.IsWindows() ? "" : (exitCode - 128) switch
        {
            2 => " (SIGINT)",
            4 => " (SIGILL: an illegal instruction)",
            6 => " (SIGABRT: aborted)",
            8 => " (SIGFPE: an arithmetic error)",
            9 => " (SIGKILL: killed, perhaps for lack of memory)",
            11 => " (SIGSEGV: a segmentation fault)",
            15 => " (SIGTERM)",
            _ => "",
        });
}
