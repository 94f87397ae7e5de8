namespace OrleansPso.Problems.Files;

/// <summary>A file that travels with a run.</summary>
/// <param name="Path">Where it lies in an evaluation's directory: relative, with '/'.</param>
/// <param name="Content">Its bytes.</param>
/// <param name="Executable">Whether it has the run bit.</param>
internal sealed record ProblemFile(string Path, byte[] Content, bool Executable);
