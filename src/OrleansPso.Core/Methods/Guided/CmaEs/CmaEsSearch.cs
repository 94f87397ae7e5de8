using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>
/// A neighborhood around one <see cref="SurrogateCmaEs"/>. It gathers its results into batches, so it works alike with waves of
/// one particle and of the whole swarm.
/// </summary>
internal sealed class CmaEsSearch(SwarmSetup setup, Layout layout, GuidedParts parts, int number, SearchPlan plan) : Search(plan)
{
    // A distribution that has narrowed by this factor is sure of its basin.
    private const double Narrowed = 0.02;

    // One that has had no result with a value in so many batches began where everything fails.
    private const int BatchesWithoutValue = 3;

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
        if (_cmaEs is null)
        {
            _cmaEs = new SurrogateCmaEs(setup, parts, SearchDistribution.Uncorrelated(layout, Plan.Origin, Plan.Spreads));
            _cmaEs.BeginWith(_shared);
            (_shared, advice.HasLearned) = ([], true);
        }
        else if (_batch.Count >= batchSize)
        {
            var random = setup.RandomFor(number, _cmaEs.Batches, Purpose.Adaptation);
            _cmaEs.Learn(_batch, _shared, batchSize, particles, ref random);
            (_batch, _shared, advice.HasLearned) = ([], [], true);
            var hasConverged = OwnBest is null ? _cmaEs.Batches >= BatchesWithoutValue : _cmaEs.HasConverged(best!.Fitness);
            advice.HasLeftDigits = !hasConverged && Plan.IsTentative && HasNarrowed(_cmaEs.Model.Distribution);
            advice.IsFinished = hasConverged || advice.HasLeftDigits;
        }

        _particles = advice.HasLearned ? briefing.Particles : _particles;
        if (!advice.IsFinished)
        {
            Propose(_cmaEs.Model, briefing, advice);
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

    /// <summary>A variable that doesn't matter in this basin never narrows, so the narrowest real tells.</summary>
    private bool HasNarrowed(SearchDistribution distribution) =>
        layout.Ordered.Index().Any(each => layout.IsReal(each.Item) && distribution.Spreads[each.Index] < Narrowed * Plan.Spreads[each.Item]);

    private void Propose(SearchModel model, Briefing briefing, Advice advice)
    {
        var proposals = new Proposals(setup, model, _mutations);
        foreach (var (place, mover) in briefing.Movers.Index())
        {
            // Once for each surrogate, one particle goes to its minimum.
            var leads = place == 0 && advice.HasLearned && model is { Surrogate: not null, Best: not null };
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            var position = (leads ? new ModelSearch(setup, model, _mutations).Minimum(ref random) : null) ?? proposals.Draw(ref random);
            advice.Bests.Add(new(model.Best ?? model.Distribution.Centre, Proposal: position));
        }
    }
}
