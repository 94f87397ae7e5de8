using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>What the coordinator tells every particle that is about to move. The coordinator changes its own in place.</summary>
internal sealed class StepParameters
{
    /// <summary>The swarm's iteration, from 1.</summary>
    public long Iteration { get; set; } = 1;

    /// <summary>The share of the budget that is spent, from 0 to 1.</summary>
    public double Progress { get; set; }

    /// <summary>The least feasible value of the last iteration, or NaN.</summary>
    public double BestValue { get; set; } = double.NaN;

    /// <summary>The mean feasible value of the last iteration, or NaN.</summary>
    public double MeanValue { get; set; } = double.NaN;

    // The rest is for an Adaptation to set, and for the parts of its method to read.
    public double Inertia { get; set; }

    public double Cognitive { get; set; }

    public double Social { get; set; }

    /// <summary>The size of a neighborhood that adapts.</summary>
    public int Neighbors { get; set; }

    /// <summary>The iteration in which links that last several iterations were drawn.</summary>
    public long LinksDrawn { get; set; }

    /// <summary>The particle that holds the swarm's best, where it has a move of its own; otherwise −1.</summary>
    public int Elite { get; set; } = -1;

    public SharedModel? Model { get; set; }

    public static StepParameters Read(BinaryReader reader) => new()
    {
        Iteration = reader.ReadInt64(),
        Progress = reader.ReadDouble(),
        BestValue = reader.ReadDouble(),
        MeanValue = reader.ReadDouble(),
        Inertia = reader.ReadDouble(),
        Cognitive = reader.ReadDouble(),
        Social = reader.ReadDouble(),
        Neighbors = reader.ReadInt32(),
        LinksDrawn = reader.ReadInt64(),
        Elite = reader.ReadInt32(),
        Model = reader.ReadBoolean() ? SharedModel.Read(reader) : null,
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Iteration);
        writer.Write(Progress);
        writer.Write(BestValue);
        writer.Write(MeanValue);
        writer.Write(Inertia);
        writer.Write(Cognitive);
        writer.Write(Social);
        writer.Write(Neighbors);
        writer.Write(LinksDrawn);
        writer.Write(Elite);
        if (writer.WritePresence(Model))
        {
            Model.Write(writer);
        }
    }

    /// <summary>A copy that shares the immutable model.</summary>
    public StepParameters Clone() => (StepParameters)MemberwiseClone();

    /// <summary>The present value of a linear schedule.</summary>
    public double Between(double start, double end) => start + ((end - start) * Progress);
}
