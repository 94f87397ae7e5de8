using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>
/// A neighborhood that owns one search, and proposes a position to each of its movers. Between the calls in which it learns,
/// it may only keep what it hears: its last snapshot and the results since must be enough to restore it.
/// </summary>
internal abstract class Search(SearchStart start) : Neighborhood
{
    protected SwarmSetup Setup => start.Setup;

    protected Layout Layout => start.Layout;

    protected int Number => start.Number;

    protected SearchPlan Plan => start.Plan;

    /// <summary>The best result that it has asked for itself.</summary>
    protected Observation? OwnBest { get; private set; }

    /// <summary>A search that has heard nothing yet.</summary>
    public static Snapshot OriginFor(SearchPlan plan) => Snapshot.Of(plan.Kind.Name, plan.Kind.Version, writer =>
    {
        plan.Write(writer);
        writer.Write(false);
    });

    public static Search Open(SearchKind kind, SwarmSetup setup, int number, Snapshot origin)
    {
        using var reader = origin.Open(kind.Version);
        var search = kind.Create(new SearchStart(setup, Layout.Of(setup.Space), number, SearchPlan.Read(reader, kind)));
        var hasState = reader.ReadBoolean();
        if (hasState)
        {
            search.OwnBest = reader.ReadOptional(Observation.Read);
            search.Read(reader);
        }

        return search;
    }

    public sealed override Snapshot Save() => Snapshot.Of(Plan.Kind.Name, Plan.Kind.Version, writer =>
    {
        Plan.Write(writer);
        writer.Write(true);
        writer.WriteOptional(OwnBest);
        Write(writer);
    });

    public sealed override void Consult(Briefing briefing, Advice advice)
    {
        foreach (var result in briefing.Results)
        {
            if (result.IsOwn)
            {
                OwnBest = Observation.Better(OwnBest, result.Observation);
            }

            Hear(result);
        }

        if (!briefing.IsComplete)
        {
            return;
        }

        if (briefing.HasLostMoves)
        {
            ForgetProposals();
        }

        var verdict = Learn(briefing, Observation.Better(OwnBest, briefing.RingBest), advice);
        advice.OwnBest = OwnBest;
        advice.IsFinished = verdict != Verdict.GoesOn;
        advice.NeedsPolish = verdict == Verdict.GivesWay;
        if (!advice.IsFinished)
        {
            Propose(briefing, advice);
        }
    }

    protected abstract void Hear(SharedResult result);

    /// <summary>Makes what it can of the results that it has heard.</summary>
    /// <param name="briefing">Who is about to move.</param>
    /// <param name="best">The best result that it knows of: its own, or one from along the ring.</param>
    /// <param name="advice">Its <see cref="Advice.HasLearned"/> must be set if this or <see cref="Propose"/> changes anything.</param>
    protected abstract Verdict Learn(Briefing briefing, Observation? best, Advice advice);

    /// <summary>Adds one of <see cref="Advice.Bests"/> for each mover.</summary>
    protected abstract void Propose(Briefing briefing, Advice advice);

    /// <summary>No result will come for what is in flight.</summary>
    protected virtual void ForgetProposals()
    {
    }

    protected abstract void Write(BinaryWriter writer);

    protected abstract void Read(BinaryReader reader);

    /// <summary>The stream for the proposal to one mover.</summary>
    protected RandomStream RandomFor(in Mover mover) => Setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
}
