using System.ComponentModel;
using System.Runtime.InteropServices;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>Starts a program in a session of its own, with no program in between.</summary>
internal static class PosixSpawn
{
    private const short DefaultSignals = 0x04;
    private const short NewSessionOnLinux = 0x80;
    private const short NewSessionOnMac = 0x400;
    private const short CloseOthersOnMac = 0x4000;
    private const int NotAProgram = 8;

    // More than any system's posix_spawnattr_t, posix_spawn_file_actions_t or sigset_t.
    private const int OpaqueSize = 512;

    /// <summary>It takes glibc 2.34 or macOS.</summary>
    public static bool IsAvailable { get; } = Has("posix_spawn_file_actions_addchdir_np") && (OperatingSystem.IsMacOS() || Has("posix_spawn_file_actions_addclosefrom_np"));

    /// <summary>Gives the id of the child, whose stdin, stdout and stderr are these three descriptors.</summary>
    /// <exception cref="Win32Exception">The system can't run it.</exception>
    public static int Start(ProgramStart start, params int[] streams)
    {
        var (attributes, actions, signals) = (new byte[OpaqueSize], new byte[OpaqueSize], new byte[OpaqueSize]);
        Check(posix_spawnattr_init(attributes));
        Check(posix_spawn_file_actions_init(actions));
        try
        {
            // .NET ignores SIGPIPE. If a child inherited that, `producer | head` would never end in it.
            Check(sigaddset(signals, Libc.SigPipe));
            Check(posix_spawnattr_setsigdefault(attributes, signals));
            Check(posix_spawnattr_setflags(attributes, (short)(DefaultSignals | (OperatingSystem.IsMacOS() ? NewSessionOnMac | CloseOthersOnMac : NewSessionOnLinux))));
            foreach (var (number, descriptor) in streams.Index())
            {
                Check(posix_spawn_file_actions_adddup2(actions, descriptor, number));
            }

            // Before the call returns, which close-on-exec does not promise.
            Check(OperatingSystem.IsMacOS() ? 0 : posix_spawn_file_actions_addclosefrom_np(actions, streams.Length));
            Check(posix_spawn_file_actions_addchdir_np(actions, start.Directory));
            string?[] environment = [.. start.Environment, null];
            var error = posix_spawn(out var child, start.File, actions, attributes, [start.File, .. start.Arguments, null], environment);

            // As in a shell, a script needs no #! line.
            Check(error == NotAProgram ? posix_spawn(out child, "/bin/sh", actions, attributes, ["/bin/sh", start.File, .. start.Arguments, null], environment) : error);
            return child;
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions);
            _ = posix_spawnattr_destroy(attributes);
        }
    }

    private static bool Has(string function) => NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), function, out _);

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    [DllImport("libc", BestFitMapping = false)]
    private static extern int posix_spawn(out int pid, [MarshalAs(UnmanagedType.LPStr)] string path, byte[] actions, byte[] attributes, string?[] arguments, string?[] environment);

    [DllImport("libc")]
    private static extern int posix_spawnattr_init(byte[] attributes);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setflags(byte[] attributes, short flags);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setsigdefault(byte[] attributes, byte[] signals);

    [DllImport("libc")]
    private static extern int posix_spawnattr_destroy(byte[] attributes);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_init(byte[] actions);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_adddup2(byte[] actions, int from, int to);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_addclosefrom_np(byte[] actions, int from);

    [DllImport("libc", BestFitMapping = false)]
    private static extern int posix_spawn_file_actions_addchdir_np(byte[] actions, [MarshalAs(UnmanagedType.LPStr)] string path);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_destroy(byte[] actions);

    [DllImport("libc")]
    private static extern int sigaddset(byte[] signals, int signal);
}
