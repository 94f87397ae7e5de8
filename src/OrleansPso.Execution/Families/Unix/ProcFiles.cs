using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>What Linux tells about other processes. Anything may be null: they come and go, and some are other users'.</summary>
internal static class ProcFiles
{
    // It is read after every evaluation, and so kept open.
    private static readonly SafeFileHandle? LastId = Try(() => File.OpenHandle("/proc/sys/kernel/ns_last_pid"));

    public static IEnumerable<int> AllProcesses() =>
        Directory.EnumerateDirectories("/proc").Select(folder => Number(Path.GetFileName(folder))).OfType<int>();

    /// <summary>The id that was handed out last.</summary>
    public static int? NewestProcess()
    {
        Span<byte> text = stackalloc byte[16];
        return LastId is not null && int.TryParse(text[..RandomAccess.Read(LastId, text, 0)], CultureInfo.InvariantCulture, out var id) ? id : null;
    }

    /// <summary>Its environment as it was started, each entry ended by a NUL.</summary>
    public static string? EnvironmentOf(int process) => Read($"/proc/{process}/environ");

    public static int? ParentOf(int process) => Number(StatusOf(process, "PPid"));

    public static bool IsAlive(int process) => StatusOf(process, "State") is [not ('Z' or 'X'), ..];

    /// <summary>Whether it computes, or waits for nothing but a processor or the disk.</summary>
    public static bool IsBusy(int process) => StatusOf(process, "State") is ['R' or 'D', ..];

    /// <summary>True only when it is certain that the process does nothing but wait for its standard input.</summary>
    public static bool IsWaitingForInput(int process)
    {
        var readFromStdin = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => "0 0x0 ",
            Architecture.Arm64 => "63 0x0 ",
            _ => null,
        };
        return readFromStdin is not null
            && Read($"/proc/{process}/syscall")?.StartsWith(readFromStdin, StringComparison.Ordinal) == true
            && StatusOf(process, "Threads") == "1";
    }

    private static string? StatusOf(int process, string field) =>
        Read($"/proc/{process}/status")?.Split('\n')
            .FirstOrDefault(line => line.StartsWith(field + ":", StringComparison.Ordinal))?[(field.Length + 1)..].Trim();

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string? Read(string path) => Try(() => Encoding.Latin1.GetString(File.ReadAllBytes(path)));

    private static T? Try<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
