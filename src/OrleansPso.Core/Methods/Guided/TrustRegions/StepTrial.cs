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
