using System.Text.Json;
using OrleansPso.Core.Analysis;

namespace OrleansPso;

/// <summary>What mattered in a run, worked out from its results alone.</summary>
public sealed class Explanation
{
    internal Explanation(Findings findings)
    {
        Findings = findings;
        Importance = findings.Goals.Values.SelectMany(goal => goal.Importance).GroupBy(each => each.Key, each => each.Value)
            .Select(shares => KeyValuePair.Create(shares.Key, shares.Average())).OrderByDescending(each => each.Value).ToDictionary();
    }

    /// <summary>Each variable's share in how the value varies, such as <c>x</c> or <c>w[0]</c>. They sum to 1. With several goals it is the mean over those.</summary>
    public IReadOnlyDictionary<string, double> Importance { get; }

    /// <summary>After a fit to residuals: the standard error of each real variable, or null for one that the data leave wholly open.</summary>
    public IReadOnlyDictionary<string, double?> StandardErrors => Findings.Fit?.StandardErrors ?? [];

    /// <summary>Warnings, and what the results were too few to say.</summary>
    public IReadOnlyList<string> Notes => Findings.Notes;

    internal Findings Findings { get; }

    /// <summary>All of it, as <c>pso explain --json</c> prints it: also the effects, the leeway, the restraints, other designs and the correlations.</summary>
    public JsonElement ToJson() => JsonSerializer.SerializeToElement(
        new
        {
            Findings.Results,
            Importance,
            Findings.Goals,
            Findings.Leeway,
            Findings.Restraints,
            Findings.Designs,
            StandardErrors,
            Correlations = Findings.Fit?.Correlations ?? [],
            Notes,
        },
        JsonSerializerOptions.Web);
}
