namespace OrleansPso.Server.Tests;

/// <summary>A thing to optimize, and how the test computes it from the program's outputs.</summary>
internal sealed record DrawnGoal(string Name, bool IsMaximized, Func<NamedNumbers, double> Of)
{
    /// <summary>Turns it into something to minimize.</summary>
    public int Sign => IsMaximized ? -1 : 1;
}
