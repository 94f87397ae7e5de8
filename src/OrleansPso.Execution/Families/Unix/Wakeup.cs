using System.IO.Pipes;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>A pipe by which a cancellation ends one thread's <c>poll</c>.</summary>
internal static class Wakeup
{
    [ThreadStatic]
    private static AnonymousPipeServerStream? t_pipe;

    public static int Descriptor => (int)Pipe.SafePipeHandle.DangerousGetHandle();

    private static AnonymousPipeServerStream Pipe => t_pipe ??= new(PipeDirection.In);

    public static CancellationTokenRegistration On(CancellationToken cancellation) =>
        cancellation.UnsafeRegister(static pipe => Libc.Write((int)((AnonymousPipeServerStream)pipe!).ClientSafePipeHandle.DangerousGetHandle(), 0, 1), Pipe);

    /// <summary>Only while it is readable.</summary>
    public static void Clear()
    {
        byte ignored = 0;
        _ = Libc.Read(Descriptor, ref ignored, 1);
    }
}
