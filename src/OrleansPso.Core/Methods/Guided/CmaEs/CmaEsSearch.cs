using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>
/// A neighborhood around one <see cref="SurrogateCmaEs"/>. It gathers its results into batches, so it works alike with waves of
/// one particle and of the whole swarm.
/// </summary>
internal sealed class CmaEsSearch(SwarmSetup setup, Layout layout, GuidedParts parts, int number, SearchPlan plan) : Search(plan)
{
    // The spread that a search begins with, as a share of each range.
    private const double WideShare = 0.2;
    private const double LocalShare = 0.1;
    private const double PolishShare = 0.002;

    private readonly Mutations _mutations = new(setup.Space);
    private List<Observation> _batch = [];
    private List<Observation> _shared = [];
    private SurrogateCmaEs? _cmaEs;

    // The particles that it had when it began the present batch.
    private int _particles = int.MaxValue;

    protected override void Hear(SharedResult result) => (result.IsOwn ? _batch : _shared).Add(result.Observation);

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        var particles = Math.Min(_particles, briefing.Particles);
        var batchSize = Math.Max(Plan.Results, particles);
        if (_cmaEs is null && Plan.Kind != SearchKind.First)
        {
            (_cmaEs, advice.HasLearned) = (Begin(best), true);
        }
        else if (_batch.Count >= (_cmaEs is null ? Math.Max(batchSize, setup.Starts.Count) : batchSize))
        {
            (advice.IsFinished, advice.HasLearned) = (Learn(best, batchSize, particles), true);
        }

        _particles = advice.HasLearned ? briefing.Particles : _particles;
        if (!advice.IsFinished)
        {
            Propose(briefing, advice);
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(_particles);
        writer.WriteList(_batch, result => result.Write(writer));
        writer.WriteList(_shared, result => result.Write(writer));
        if (writer.WritePresence(_cmaEs))
        {
            _cmaEs.Write(writer);
        }
    }

    protected override void Read(BinaryReader reader)
    {
        (_particles, _batch, _shared) = (reader.ReadInt32(), reader.ReadList(Observation.Read), reader.ReadList(Observation.Read));
        _cmaEs = reader.ReadBoolean() ? SurrogateCmaEs.Read(reader, setup, parts, layout) : null;
    }

    /// <summary>Returns whether the search is finished.</summary>
    private bool Learn(Observation? best, int batchSize, int particles)
    {
        // The first search has nowhere to begin for as long as every point fails.
        if (_cmaEs is not null || OwnBest is not null)
        {
            _cmaEs ??= Begin(best);
            var random = setup.RandomFor(number, _cmaEs.Batches, Purpose.Adaptation);
            _cmaEs.Learn(_batch, _shared, batchSize, particles, ref random);
        }

        (_batch, _shared) = ([], []);
        return parts.HasFlag(GuidedParts.Restarts) && _cmaEs?.HasConverged(best?.Fitness ?? Fitness.Failed) == true;
    }

    private SurrogateCmaEs Begin(Observation? best)
    {
        var (centre, share) = Plan.Kind switch
        {
            SearchKind.First when setup.Starts.Count > 0 => (best!.Position, LocalShare),
            SearchKind.First => ([.. layout.Lower.Select((lower, d) => lower + (layout.Width(d) / 2))], WideShare),
            SearchKind.Resumed => (best!.Position, SpreadOfBestKnown(best)),
            SearchKind.Polish => (best!.Position, PolishShare),
            _ => (Anywhere(), Plan.Kind == SearchKind.Local ? LocalShare : WideShare),
        };
        var cmaEs = new SurrogateCmaEs(setup, parts, SearchDistribution.Round(layout, centre, share));
        if (Plan.Kind == SearchKind.Resumed)
        {
            cmaEs.BeginWith(best!, _shared.OrderBy(result => result.Fitness, Observation.BestFirst));
            _shared = [];
        }

        return cmaEs;
    }

    private double[] Anywhere()
    {
        var (centre, random) = (new double[setup.Space.Dimensions], setup.RandomFor(RandomStream.Swarm, number, Purpose.Placement));
        setup.Space.Draw(centre, ref random);
        setup.Space.RankPermutations(centre);
        return centre;
    }

    /// <summary>The best two batches of the known results show how far the search that made them had narrowed.</summary>
    private double SpreadOfBestKnown(Observation best)
    {
        var leaders = _shared.OrderBy(result => result.Fitness, Observation.BestFirst).Take(2 * Plan.Results);
        var spread = leaders.Select(result => setup.Metric.Distance(result.Position, best.Position)).DefaultIfEmpty().Average() / Math.Sqrt(layout.Free.Length);
        return spread > 0 ? Math.Min(spread, WideShare) : LocalShare;
    }

    private void Propose(Briefing briefing, Advice advice)
    {
        // Where all that it has tried has failed, its particles go anywhere, and the first success draws it there.
        if (_cmaEs?.Model is not { } model || (model.Best is null && _cmaEs.Batches > 0))
        {
            advice.Bests.AddRange(briefing.Movers.Select(_ => default(NeighborhoodBest)));
            return;
        }

        // Once for each surrogate, one particle goes to its minimum.
        var needsLeader = advice.HasLearned && model.Surrogate is not null && parts.HasFlag(GuidedParts.Leader);
        var proposals = new Proposals(setup, model, _mutations);
        foreach (var mover in briefing.Movers)
        {
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            var minimum = needsLeader ? new ModelSearch(setup, model, _mutations).Minimum(ref random) : null;
            needsLeader = false;
            var position = minimum ?? proposals.Choose(mover, briefing.Parameters, parts.HasFlag(GuidedParts.Flights), ref random);
            advice.Bests.Add(new(model.Best ?? model.Distribution.Centre, Proposal: position));
        }
    }
}
