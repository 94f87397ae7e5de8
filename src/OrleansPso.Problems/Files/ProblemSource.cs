namespace OrleansPso.Problems.Files;

/// <summary>All that determines a problem. It is stored with the run, so no silo needs the user's disk.</summary>
/// <param name="FileName">What messages call the problem file.</param>
/// <param name="Text">The problem file.</param>
/// <param name="Overrides">Settings such as <c>swarm.particles=40</c>, applied in order.</param>
/// <param name="Files">The files that the problem names.</param>
internal sealed record ProblemSource(string FileName, string Text, IReadOnlyList<string> Overrides, IReadOnlyList<ProblemFile> Files);
