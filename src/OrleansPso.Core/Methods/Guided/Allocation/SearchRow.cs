using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>One row of the table of searches.</summary>
/// <param name="Name">Unique in the table. Checkpoints store it.</param>
/// <param name="Applies">Whether a run with such results and such variables has this row at all.</param>
/// <param name="Create">Makes the rest of the row for one run.</param>
internal sealed record SearchRow(string Name, Func<ResultShape, SearchSpace, bool> Applies, Func<RunState, Strategy> Create)
{
    /// <summary>The work of one refit grows with the cube of the dimensions.</summary>
    public const int UsualMostDimensions = 500;

    /// <summary>A problem with more, to which this row applies, is refused.</summary>
    public int MostDimensions { get; init; } = UsualMostDimensions;
}
