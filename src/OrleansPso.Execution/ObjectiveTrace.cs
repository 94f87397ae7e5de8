using OrleansPso.Problems.Model;

namespace OrleansPso.Execution;

/// <summary>One evaluation with everything that a person needs to see why it came out as it did.</summary>
/// <param name="Evaluation">The result; its outputs are what was read.</param>
/// <param name="CommandLine">Quoted as for a shell; null when no program of the user's runs.</param>
/// <param name="Stdout">The end of its standard output.</param>
/// <param name="Stderr">The end of its standard error.</param>
/// <param name="Counts">For each of <c>[outputs]</c>, how much of it was found.</param>
internal sealed record ObjectiveTrace(Evaluation Evaluation, string? CommandLine, string Stdout, string Stderr, IReadOnlyList<string> Counts);
