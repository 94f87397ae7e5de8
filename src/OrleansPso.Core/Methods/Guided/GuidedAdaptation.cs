using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>
/// The coordinator's side of the guided method: one <see cref="Descent"/> after another, with <see cref="Probing"/> in between.
/// It gathers results into batches, so it works alike with waves of one particle and of the whole swarm.
/// </summary>
internal sealed class GuidedAdaptation(SwarmSetup setup, GuidedParts parts) : Adaptation
{
    // The spread that a descent begins with, as a share of each range.
    private const double WideShare = 0.2;
    private const double LocalShare = 0.1;
    private const double PolishShare = 0.002;

    private readonly Layout _layout = Layout.Of(setup.Space);
    private readonly Probing _probing = new(setup.Metric.FreeDimensions);
    private readonly RestartPlan _restarts = new();
    private List<Observation> _batch = [];
    private Descent? _descent;
    private Observation? _record;
    private Fitness _earlierRecord = Fitness.Failed;

    private int LeanBatch => GuidedMethod.LeanSwarm(_layout.Ordered.Length);

    private int SmallestBatch => Math.Max(setup.Particles, LeanBatch);

    public override void Observe(ParticleState accepted, in Outcome outcome)
    {
        var result = new Observation(accepted.Position.AsSpan().ToArray(), outcome);
        var beatsRecord = result.Beats(_record);
        _record = beatsRecord ? result : _record;
        if (_probing.IsOn)
        {
            _probing.Note(beatsRecord);
        }
        else if (_record is not null && (_descent is null || GuidedRule.DescentOf(accepted) == _descent.Number))
        {
            _batch.Add(result);
        }
    }

    public override void EndWave(StepParameters parameters)
    {
        if (_probing.IsOn)
        {
            parameters.Model = _probing.TryEnd() ? Restart(_probing.HasFound) : parameters.Model! with { Probed = _record!.Position };
        }
        else if (_batch.Count >= (_descent?.BatchSize ?? Math.Max(SmallestBatch, setup.Starts.Count)))
        {
            _restarts.Charge(_batch.Count);
            parameters.Model = Learn(parameters.Model);
            _batch.Clear();
        }
    }

    public override void Write(BinaryWriter writer)
    {
        writer.WriteList(_batch, result => result.Write(writer));
        Observation.WriteOptional(writer, _record);
        _earlierRecord.Write(writer);
        _restarts.Write(writer);
        _probing.Write(writer);
        if (writer.WritePresence(_descent))
        {
            _descent.Write(writer);
        }
    }

    public override void Read(BinaryReader reader)
    {
        (_batch, _record) = (reader.ReadList(Observation.Read), Observation.ReadOptional(reader));
        _earlierRecord = Fitness.Read(reader);
        _restarts.Read(reader);
        _probing.Read(reader);
        _descent = reader.ReadBoolean() ? Descent.Read(reader, setup, parts, _layout) : null;
    }

    private SharedModel Learn(SharedModel? last)
    {
        _descent ??= new Descent(setup, parts, 0, SmallestBatch, FirstShape());
        var random = setup.RandomFor(_descent.Number, last?.Revision ?? 0, Purpose.Adaptation);
        var model = _descent.Share(_descent.Learn(_batch, last?.Surrogate, ref random));
        if (!parts.HasFlag(GuidedParts.Restarts) || !_descent.HasConverged(_record!.Fitness))
        {
            return model;
        }

        if (parts.HasFlag(GuidedParts.Probing))
        {
            _probing.Offer(isDue: _record.Fitness.IsBetterThan(_earlierRecord) || !_restarts.IsLean);
        }

        return _probing.IsOn ? model with { Surrogate = null, Probed = _record.Position } : Restart(polishes: false);
    }

    /// <summary>Around the best point if the user gave starts, and otherwise around the middle of the bounds.</summary>
    private SearchDistribution FirstShape() =>
        setup.Starts.Count > 0
            ? SearchDistribution.Round(_layout, _record!.Position, LocalShare)
            : SearchDistribution.Round(_layout, [.. _layout.Lower.Select((lower, d) => lower + (_layout.Width(d) / 2))], WideShare);

    /// <summary>A descent close around the record, which probes have only roughly placed, or else one from anywhere.</summary>
    private SharedModel Restart(bool polishes)
    {
        var number = _descent!.Number + 1;
        _earlierRecord = _record!.Fitness;
        if (polishes)
        {
            _descent = new Descent(setup, parts, number, SmallestBatch, SearchDistribution.Round(_layout, _record.Position, PolishShare));
            return _descent.Share(null);
        }

        var (centre, random) = (new double[setup.Space.Dimensions], setup.RandomFor(RandomStream.Swarm, number, Purpose.Placement));
        setup.Space.Draw(centre, ref random);
        setup.Space.RankPermutations(centre);
        _restarts.Advance();
        var batchSize = Math.Max(setup.Particles, LeanBatch * _restarts.BatchFactor);
        _descent = new Descent(setup, parts, number, batchSize, SearchDistribution.Round(_layout, centre, _restarts.IsLean ? LocalShare : WideShare));
        return _descent.Share(null);
    }
}
