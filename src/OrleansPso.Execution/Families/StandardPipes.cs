using System.IO.Pipes;

namespace OrleansPso.Execution.Families;

/// <summary>The pipes that become a child's stdin, stdout and stderr.</summary>
internal static class StandardPipes
{
    /// <summary>Passes the child's ends to <paramref name="start"/>, and then closes them here, or no pipe would ever reach its end.</summary>
    /// <returns>The child, and our ends.</returns>
    public static (T Child, PipeStream[] Pipes) Connect<T>(HandleInheritability inheritability, Func<nint[], T> start)
    {
        var pipes = new List<AnonymousPipeServerStream>();
        try
        {
            pipes.AddRange(((PipeDirection[])[PipeDirection.Out, PipeDirection.In, PipeDirection.In]).Select(direction => new AnonymousPipeServerStream(direction, inheritability)));
            return (start([.. pipes.Select(pipe => pipe.ClientSafePipeHandle.DangerousGetHandle())]), [.. pipes]);
        }
        catch
        {
            pipes.ForEach(pipe => pipe.Dispose());
            throw;
        }
        finally
        {
            pipes.ForEach(pipe => pipe.DisposeLocalCopyOfClientHandle());
        }
    }
}
