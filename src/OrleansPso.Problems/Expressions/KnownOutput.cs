namespace OrleansPso.Problems.Expressions;

internal enum OutputShape
{
    Number,

    /// <summary>The last of a pattern's matches, of which there may be many.</summary>
    LastMatch,

    Array,

    /// <summary>Its columns are arrays, named as <c>sim.time</c> is.</summary>
    Table,
}

/// <summary>An output that is known to exist before any evaluation.</summary>
internal sealed record KnownOutput(string Name, OutputShape Shape = OutputShape.Number)
{
    public bool IsSeries => Shape is OutputShape.Array or OutputShape.Table;

    public bool Provides(string name) => Shape == OutputShape.Table ? name.StartsWith(Name + '.', StringComparison.Ordinal) : name == Name;
}
