using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>What holds for every particle that is about to move. The coordinator changes its own in place.</summary>
internal sealed class StepParameters : IWritable
{
    /// <summary>The swarm's iteration, from 1.</summary>
    public long Iteration { get; set; } = 1;

    /// <summary>How many particles are moving. 0 while the swarm waits to learn its slots.</summary>
    public int SwarmSize { get; set; }

    /// <summary>The share of the budget that is spent, from 0 to 1.</summary>
    public double Progress { get; set; }

    /// <summary>The least feasible value of the last iteration, or NaN.</summary>
    public double BestValue { get; set; } = double.NaN;

    /// <summary>The mean feasible value of the last iteration, or NaN.</summary>
    public double MeanValue { get; set; } = double.NaN;

    /// <summary>The values that a method adapts as it goes. Only that method knows what they mean.</summary>
    public double[] Adapted { get; set; } = [];

    public static StepParameters Read(BinaryReader reader) => new()
    {
        Iteration = reader.ReadInt64(),
        SwarmSize = reader.ReadInt32(),
        Progress = reader.ReadDouble(),
        BestValue = reader.ReadDouble(),
        MeanValue = reader.ReadDouble(),
        Adapted = reader.ReadDoubles(),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Iteration);
        writer.Write(SwarmSize);
        writer.Write(Progress);
        writer.Write(BestValue);
        writer.Write(MeanValue);
        writer.WriteDoubles(Adapted);
    }

    public StepParameters Clone()
    {
        var clone = (StepParameters)MemberwiseClone();
        clone.Adapted = [.. Adapted];
        return clone;
    }

    /// <summary>The present value of a linear schedule.</summary>
    public double Between(double start, double end) => start + ((end - start) * Progress);
}
