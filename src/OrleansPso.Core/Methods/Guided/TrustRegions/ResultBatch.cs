using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>What a trust region has heard since it last learned.</summary>
/// <param name="Own">The results that it asked for.</param>
/// <param name="Steps">Those of them that were steps.</param>
/// <param name="Shared">Other searches' results, which only inform the models.</param>
internal sealed record ResultBatch(List<Observation> Own, List<(StepTrial Trial, Observation Result)> Steps, List<Observation> Shared)
{
    public static ResultBatch Read(BinaryReader reader) =>
        new(reader.ReadList(Observation.Read), reader.ReadList(_ => (StepTrial.Read(reader), Observation.Read(reader))), reader.ReadList(Observation.Read));

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(Own, result => result.Write(writer));
        writer.WriteList(Steps, step =>
        {
            step.Trial.Write(writer);
            step.Result.Write(writer);
        });
        writer.WriteList(Shared, result => result.Write(writer));
    }
}
