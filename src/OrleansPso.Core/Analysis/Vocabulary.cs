using System.Globalization;
using System.Text.Json.Nodes;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Analysis;

/// <summary>What a run's user calls its parts.</summary>
/// <param name="Columns">Each scalar of a point.</param>
/// <param name="Goals">One name, or one for each of several.</param>
/// <param name="PointConstraints">Those over the variables.</param>
/// <param name="OutputConstraints">One for each excess.</param>
/// <param name="ValueOf">A scalar's value as the user knows it, such as the text of a choice.</param>
internal sealed record Vocabulary(
    IReadOnlyList<string> Columns, IReadOnlyList<string> Goals, IReadOnlyList<string> PointConstraints, IReadOnlyList<string> OutputConstraints, Func<int, double, JsonNode> ValueOf)
{
    /// <summary>The library names only the variables.</summary>
    public static Vocabulary Plain(SwarmSetup setup) => new(
        [.. setup.Space.Variables.SelectMany(variable => variable.IsArray ? Indexed(variable.Name, variable.Length) : [variable.Name])],
        setup.Shape.HasSeveralGoals ? Indexed("Goals", setup.Shape.Goals.Count) : ["value"],
        Indexed("Constraints", setup.Constraints?.Count ?? 0),
        Indexed("OutputConstraints", setup.Shape.Constraints),
        (_, value) => value);

    private static string[] Indexed(string name, int count) => [.. Enumerable.Range(0, count).Select(i => string.Create(CultureInfo.InvariantCulture, $"{name}[{i}]"))];
}
