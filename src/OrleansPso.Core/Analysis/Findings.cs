namespace OrleansPso.Core.Analysis;

/// <summary>All that an explanation holds. A part is null or empty where the results can't show it, and a note says why.</summary>
/// <param name="Results">How many successful results it rests on.</param>
/// <param name="Goals">By name. A run with one goal calls it <c>value</c>.</param>
/// <param name="Leeway">Null also with several goals.</param>
/// <param name="Restraints">On the best.</param>
/// <param name="Designs">The best comes first.</param>
/// <param name="Fit">Null also without residuals.</param>
/// <param name="Notes">Sentences for the user.</param>
internal sealed record Findings(
    long Results, Dictionary<string, Influence> Goals, Leeway? Leeway, Restraints? Restraints, List<Design> Designs, FitErrors? Fit, IReadOnlyList<string> Notes);
