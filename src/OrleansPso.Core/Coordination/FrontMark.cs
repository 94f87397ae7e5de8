using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Coordination;

/// <summary>A front as it was at its last gain, against which <c>stall</c> measures it.</summary>
internal sealed record FrontMark(GoalBox Box, double Hypervolume) : IWritable
{
    public static FrontMark Of(ParetoFront front) => new(front.Box, front.HypervolumeIn(front.Box));

    public static FrontMark Read(BinaryReader reader) => new(GoalBox.Read(reader), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        Box.Write(writer);
        writer.Write(Hypervolume);
    }

    /// <summary>The hypervolume added since, in the box of that time. A new end may lie outside it, so the step of each end counts too.</summary>
    public double GainOf(ParetoFront front) => Math.Max(front.HypervolumeIn(Box) - Hypervolume, front.Box.Ideal.Select((best, goal) => -Box.Scaled(best, goal)).Max());
}
