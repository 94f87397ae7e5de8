namespace OrleansPso.Server.Tests;

/// <summary>Something that a draw may have, whatever else it has. A new one is one entry in one of the lists of <see cref="All"/>.</summary>
/// <param name="Name">It also names the feature's random numbers.</param>
/// <param name="Chance">That a draw which it suits has it.</param>
/// <param name="Add">Puts it into the problem file, the program and the test's scoring.</param>
internal sealed record Feature(string Name, double Chance, Action<ProblemDraw, Random> Add)
{
    /// <summary>In the order in which they are added, so each can build on those before it.</summary>
    public static IReadOnlyList<Feature> All { get; } =
        [.. VariableFeatures.All, .. ObjectiveFeatures.All, .. ConstraintFeatures.All, .. SearchFeatures.All, .. RunFeatures.All];

    /// <summary>The main feature that it is a form of, if any. CI must see every two of those together.</summary>
    public string? Main { get; init; }

    /// <summary>Only for what the test can't build. What the product refuses is drawn, and listed in <see cref="Refusal"/>.</summary>
    public Func<ProblemDraw, bool> Suits { get; init; } = _ => true;

    /// <summary>Whether it really came into play, as a kill doesn't once the run is over.</summary>
    public Func<DrawnRun, bool> Occurred { get; init; } = _ => true;
}
