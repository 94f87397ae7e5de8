using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>
/// A neighborhood around one <see cref="SurrogateCmaEs"/>. It gathers its results into batches, so it works alike with waves of
/// one particle and of the whole swarm.
/// </summary>
internal sealed class CmaEsSearch(SearchStart start, CmaEsTuning tuning) : Search(start)
{
    private readonly Mutations _mutations = new(start.Setup.Space);
    private List<Observation> _batch = [];
    private List<Observation> _shared = [];
    private SurrogateCmaEs? _cmaEs;

    // The particles that it had when it began the present batch.
    private int _particles = int.MaxValue;

    public static SearchKind KindWith(CmaEsTuning tuning) => new("cma-es", Version: 1, start => new CmaEsSearch(start, tuning)) { EndsAtKnownBest = true };

    protected override void Hear(SharedResult result) => (result.IsOwn ? _batch : _shared).Add(result.Observation);

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        if (_cmaEs is null)
        {
            _cmaEs = new SurrogateCmaEs(Setup, tuning, SearchDistribution.Uncorrelated(Layout, Plan.Origin, Plan.Spreads));
            _cmaEs.BeginWith(_shared);
            BeginBatch(briefing, advice);
            return Verdict.GoesOn;
        }

        var particles = Math.Min(_particles, briefing.Particles);
        var batchSize = Math.Max(Plan.Results, particles);
        if (_batch.Count < batchSize)
        {
            return Verdict.GoesOn;
        }

        var random = Setup.RandomFor(Number, _cmaEs.Batches, Purpose.Adaptation);
        _cmaEs.Learn(_batch, _shared, batchSize, particles, ref random);
        _batch = [];
        BeginBatch(briefing, advice);
        return Judge(_cmaEs, best);
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var model = _cmaEs!.Model;
        var proposals = new Proposals(Setup, tuning, model, _mutations);
        var hasNewSurrogate = advice.HasLearned && model is { Surrogate: not null, Best: not null };
        foreach (var (place, mover) in briefing.Movers.Index())
        {
            var random = RandomFor(mover);
            double[]? position = null;
            if (place == 0 && hasNewSurrogate)
            {
                position = new ModelSearch(Setup, tuning, model, _mutations).Minimum(ref random);
            }

            position ??= proposals.Draw(ref random);
            advice.Bests.Add(new(model.Best ?? model.Distribution.Centre, Proposal: position));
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
        _particles = reader.ReadInt32();
        _batch = reader.ReadList(Observation.Read);
        _shared = reader.ReadList(Observation.Read);
        _cmaEs = reader.ReadOptional(_ => SurrogateCmaEs.Read(reader, Setup, tuning, Layout));
    }

    private void BeginBatch(Briefing briefing, Advice advice)
    {
        _shared = [];
        _particles = briefing.Particles;
        advice.HasLearned = true;
    }

    private Verdict Judge(SurrogateCmaEs cmaEs, Observation? best)
    {
        var hasConverged = OwnBest is null ? cmaEs.Batches >= tuning.BatchesWithoutValue : cmaEs.HasConverged(best!.Fitness);
        if (hasConverged)
        {
            return Verdict.Converged;
        }

        return Plan.IsTentative && HasNarrowed(cmaEs.Model.Distribution) ? Verdict.GivesWay : Verdict.GoesOn;
    }

    /// <summary>A variable that doesn't matter in this basin never narrows, so the narrowest real tells.</summary>
    private bool HasNarrowed(SearchDistribution distribution) =>
        Layout.Ordered.Where((d, k) => Layout.IsReal(d) && distribution.Spreads[k] < tuning.Narrowed * Plan.Spreads[d]).Any();
}
