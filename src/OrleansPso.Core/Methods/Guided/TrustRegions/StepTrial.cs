using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>A step that was proposed, to be judged by its result.</summary>
/// <param name="From">The centre at the time.</param>
/// <param name="Gain">By how much the models expected the merit to fall.</param>
/// <param name="HasMargin">Whether it was to stay inside the constraints.</param>
internal sealed record StepTrial(Observation From, double Gain, bool HasMargin) : IWritable
{
    public static StepTrial Read(BinaryReader reader) => new(Observation.Read(reader), reader.ReadDouble(), reader.ReadBoolean());

    public void Write(BinaryWriter writer)
    {
        From.Write(writer);
        writer.Write(Gain);
        writer.Write(HasMargin);
    }
}

/// <summary>Where a descent sends a particle.</summary>
/// <param name="Position">The place.</param>
/// <param name="Step">Null for a point that only informs the models.</param>
internal sealed record DescentProposal(double[] Position, StepTrial? Step = null);

/// <summary>A step, and how it turned out.</summary>
internal sealed record StepResult(StepTrial Trial, Observation Result);
