using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>What a trust region has heard since it last learned.</summary>
/// <param name="Own">The results that it asked for.</param>
/// <param name="Steps">Those of them that were steps.</param>
/// <param name="Shared">Other searches' results, which only inform the models.</param>
internal sealed record ResultBatch(List<Observation> Own, List<StepResult> Steps, List<Observation> Shared)
{
    public static ResultBatch Read(BinaryReader reader) =>
        new(reader.ReadList(Observation.Read), reader.ReadList(_ => new StepResult(StepTrial.Read(reader), Observation.Read(reader))), reader.ReadList(Observation.Read));

    /// <param name="result">What a search has heard.</param>
    /// <param name="origin">Where it began.</param>
    /// <param name="layout">Its own.</param>
    /// <param name="inFlight">What it waits for, from which an own result is taken off.</param>
    public void Add(SharedResult result, double[] origin, Layout layout, InFlight<StepTrial> inFlight)
    {
        if (!result.IsOwn)
        {
            Shared.Add(result.Observation);
            return;
        }

        // A particle that was pushed off a repeat may have other labels, and then says nothing about this region.
        var own = result.Observation;
        if (!layout.HaveSamePinned(origin, own.Position))
        {
            own = own with { Outcome = new(Fitness.Failed, OutcomeKind.Rejected) };
        }

        Own.Add(own);
        if (inFlight.Take(result) is { } trial)
        {
            Steps.Add(new(trial, own));
        }
    }

    /// <summary>Takes out another search's result at this very position, if there is one.</summary>
    public Observation? TakeShared(double[] position)
    {
        var found = Shared.Find(result => result.Fitness.HasValue && result.Position.AsSpan().SequenceEqual(position));
        Shared.Remove(found!);
        return found;
    }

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
