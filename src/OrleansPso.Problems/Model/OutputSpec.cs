using System.Text.RegularExpressions;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Tables;

namespace OrleansPso.Problems.Model;

/// <summary>Something to read from a command's results.</summary>
/// <param name="Name">What expressions call it.</param>
/// <param name="File">Where to look, relative to the evaluation's directory; null for stdout.</param>
internal abstract record OutputSpec(string Name, string? File)
{
    public abstract KnownOutput Known { get; }
}

/// <summary>A number, or an array of them.</summary>
/// <param name="Name">What expressions call it.</param>
/// <param name="Pattern">A match holds a number: in the first group, or as a whole if there is no group.</param>
/// <param name="File">Where to look.</param>
/// <param name="TakesAll">Whether it is every match, and not only the last.</param>
internal sealed record PatternOutput(string Name, Regex Pattern, string? File, bool TakesAll = false) : OutputSpec(Name, File)
{
    public override KnownOutput Known => new(Name, TakesAll ? OutputShape.Array : OutputShape.LastMatch);
}

/// <summary>A table of numbers.</summary>
/// <param name="Name">What expressions call it.</param>
/// <param name="File">Where to look.</param>
/// <param name="Options">How to read it.</param>
/// <param name="Used">The columns that the problem's formulas name.</param>
internal sealed record TableOutput(string Name, string? File, TableOptions Options, IReadOnlyList<string> Used) : OutputSpec(Name, File)
{
    public override KnownOutput Known => new(Name, OutputShape.Table);
}
