using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>Takes the values of the choices and booleans in turn, so that each gets a search of its own.</summary>
internal sealed class Branches(SearchSpace space, Layout layout)
{
    // Where there are more values than this in all, they take turns with the other strategies and none waits for them.
    private const int Few = 24;

    private readonly int[] _dimensions = Array.FindAll(layout.Labels, d => space.VariableAt(d).Kind != VariableKind.Permutation);
    private long _turns;

    public bool Exist => _dimensions.Length > 0;

    /// <summary>Whether they are few, and some have not had their first turn.</summary>
    public bool AreDue => _turns < Count && Count <= Few;

    private long Count => _dimensions.Sum(d => (long)layout.Width(d));

    /// <summary>The best position with the next value that makes a difference there. Null if none does, or none that is due.</summary>
    public double[]? Next(double[] best)
    {
        var active = space.ActiveAt(best);
        for (var left = AreDue ? Count - _turns : Math.Min(Count, Few); left > 0; left--)
        {
            var (d, value) = At(_turns++ % Count);
            if (active?[d] != false && layout.Snapped(best, d) != value)
            {
                return [.. best.Select((coordinate, other) => other == d ? value : coordinate)];
            }
        }

        return null;
    }

    public void Write(BinaryWriter writer) => writer.Write(_turns);

    public void Read(BinaryReader reader) => _turns = reader.ReadInt64();

    private (int Dimension, long Value) At(long place)
    {
        var k = 0;
        for (; place >= layout.Width(_dimensions[k]); k++)
        {
            place -= (long)layout.Width(_dimensions[k]);
        }

        return (_dimensions[k], place);
    }
}
