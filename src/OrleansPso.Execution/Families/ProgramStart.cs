namespace OrleansPso.Execution.Families;

/// <summary>All that the system needs to start a program.</summary>
/// <param name="File">Its full path.</param>
/// <param name="Arguments">Those after its name.</param>
/// <param name="Directory">Where it runs.</param>
/// <param name="Environment">The whole of it, each variable as <c>NAME=value</c>.</param>
internal sealed record ProgramStart(string File, IReadOnlyList<string> Arguments, string Directory, List<string> Environment);
