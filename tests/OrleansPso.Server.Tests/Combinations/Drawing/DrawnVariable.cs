using static OrleansPso.Server.Tests.NamedNumbers;

namespace OrleansPso.Server.Tests;

/// <summary>A variable, as the problem file and as the test know it.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Definition">What stands between its braces.</param>
/// <param name="Min">Of each element.</param>
/// <param name="Max">Of each element.</param>
/// <param name="Starts">Values that a start point may give it, as TOML.</param>
internal sealed record DrawnVariable(string Name, string Definition, double Min, double Max, string[] Starts)
{
    /// <summary>An expression for its first element.</summary>
    public string Term { get; init; } = Name;

    /// <summary>What it asks of a value besides its bounds.</summary>
    public Func<double[], bool> Allows { get; init; } = _ => true;

    public Func<NamedNumbers, bool> IsActive { get; init; } = _ => true;

    /// <summary>An expression for <see cref="Share"/> of its first element.</summary>
    public string ShareTerm => $"({Term} - ({Text(Min)})) / {Text(Range)}";

    private double Range => Max > Min ? Max - Min : 1;

    /// <summary>From 0 at its least to 1 at its most.</summary>
    public double Share(double value) => (value - Min) / Range;

    public bool CanTake(double[] value) => value.All(each => each >= Min && each <= Max) && Allows(value);
}
