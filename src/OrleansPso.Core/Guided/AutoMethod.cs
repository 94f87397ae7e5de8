namespace OrleansPso;

/// <summary>Decides what <see cref="Method.Auto"/> stands for.</summary>
internal static class AutoMethod
{
    /// <summary>The method for a problem, and a notice for the user if the choice needs explaining.</summary>
    public static (Method Method, string? Notice) Resolve(SwarmProblem problem) => (Method.Classic, null);
}
