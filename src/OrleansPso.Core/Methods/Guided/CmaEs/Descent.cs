using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>One search from a wide distribution down to an optimum. After each batch of results it refits the surrogate and reshapes the swarm.</summary>
internal sealed class Descent
{
    // At full trust: the imagined results in each generation of a rehearsal, and the generations that follow the first.
    private const int ImaginedPerDimension = 3;
    private const int FewestImagined = 30;
    private const double ExtraGenerations = 2;

    // More generations than this many times the usual would run ahead of what one surrogate knows.
    private const double MostSurplus = 4;

    // A new best beyond this many squared distances of a draw did not come from the distribution, which goes to it.
    private const double FarOut = 25;

    private readonly SwarmSetup _setup;
    private readonly GuidedParts _parts;
    private readonly CmaUpdate _learner;
    private readonly Archive _archive;
    private readonly SurrogateFitter _fitter;
    private readonly Convergence _convergence;
    private Trust _trust = Trust.Initial;
    private long _batches;

    public Descent(SwarmSetup setup, GuidedParts parts, int number, int batchSize, SearchDistribution start)
        : this(setup, parts, number, batchSize, new CmaUpdate(start, parts.HasFlag(GuidedParts.Covariance)))
    {
    }

    private Descent(SwarmSetup setup, GuidedParts parts, int number, int batchSize, CmaUpdate learner)
    {
        (_setup, _parts, Number, BatchSize, _learner) = (setup, parts, number, batchSize, learner);
        _archive = new Archive(SearchDistribution.Layout, batchSize);
        _fitter = new SurrogateFitter(setup.OutputConstraintCount, parts.HasFlag(GuidedParts.BoxCoxTransform));
        _convergence = new Convergence(SearchDistribution.Rank, batchSize);
    }

    public int Number { get; }

    /// <summary>How many results it waits for between refits. More make it slower, and less easily misled by small dips.</summary>
    public int BatchSize { get; }

    public Observation? Best { get; private set; }

    private SearchDistribution SearchDistribution => _learner.SearchDistribution;

    private double TrustLevel => _parts.HasFlag(GuidedParts.Trust) ? _trust.Level : 1;

    public static Descent Read(BinaryReader reader, SwarmSetup setup, GuidedParts parts, Layout layout)
    {
        var (number, batchSize) = (reader.ReadInt32(), reader.ReadInt32());
        var descent = new Descent(setup, parts, number, batchSize, CmaUpdate.Read(reader, layout, parts.HasFlag(GuidedParts.Covariance)))
        {
            _trust = new Trust(reader.ReadDouble()),
            _batches = reader.ReadInt64(),
            Best = Observation.ReadOptional(reader),
        };
        descent._archive.Read(reader);
        descent._fitter.Read(reader);
        descent._convergence.Read(reader);
        return descent;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Number);
        writer.Write(BatchSize);
        _learner.Write(writer);
        writer.Write(_trust.Correlation);
        writer.Write(_batches);
        Observation.WriteOptional(writer, Best);
        _archive.Write(writer);
        _fitter.Write(writer);
        _convergence.Write(writer);
    }

    /// <summary>What the particles are to know now.</summary>
    public SharedModel Share(Surrogate? surrogate) => new(SearchDistribution, Number, _batches) { Surrogate = surrogate, Trust = TrustLevel, Best = Best?.Position };

    public bool HasConverged(Fitness record) => _convergence.IsReached(SearchDistribution, Best?.Fitness ?? Fitness.Failed, record);

    /// <summary>Learns from a batch, which <paramref name="last"/> has not seen, and returns the next surrogate.</summary>
    public Surrogate? Learn(IReadOnlyList<Observation> batch, Surrogate? last, ref RandomStream random)
    {
        _batches++;
        var evaluated = batch.Where(result => result.Outcome.Kind == OutcomeKind.Evaluated).ToArray();
        _trust = last is null ? _trust : _trust.After(last, evaluated);
        var ranked = Rank(batch);
        var surrogate = Refit(Array.FindAll(evaluated, result => result.Fitness.HasValue), last);
        if (surrogate is not null && TrustLevel > 0 && _parts.HasFlag(GuidedParts.SurrogateRanking))
        {
            Rehearse(ranked, surrogate, ref random);
        }
        else if (Best is not null)
        {
            _learner.Learn(ranked.ConvertAll(result => result.Position));
        }

        return surrogate;
    }

    /// <summary>Sorts a batch, the best first, and takes note of its best and its median.</summary>
    private List<Observation> Rank(IReadOnlyList<Observation> batch)
    {
        var top = batch.MinBy(result => result.Fitness, Observation.BestFirst)!;
        var improved = top.Beats(Best);
        Best = improved ? top : Best;
        if (improved && SearchDistribution.SquaredDistance(top.Position) > FarOut * SearchDistribution.Rank)
        {
            _learner.MoveTo(top.Position);
        }

        // Of two failures, the one nearer to the best point is the better guess.
        var ranked = batch
            .OrderBy(result => result.Fitness, Observation.BestFirst)
            .ThenBy(result => result.Fitness.IsFailed ? _setup.Metric.Distance(result.Position, (Best ?? top).Position) : 0)
            .ToList();
        _convergence.Note(ranked[ranked.Count / 2].Fitness, improved);
        return ranked;
    }

    private Surrogate? Refit(Observation[] fresh, Surrogate? last)
    {
        if (fresh.Length == 0 || !_parts.HasFlag(GuidedParts.Surrogate))
        {
            return last;
        }

        var nearest = _archive.Nearest(SearchDistribution, fresh);
        return nearest.Count >= Math.Min(SearchDistribution.Rank + 2, Archive.MostSites) ? _fitter.Fit(SearchDistribution, nearest) : null;
    }

    /// <summary>The more the surrogate is trusted, the more the distribution learns from it without any evaluation.</summary>
    private void Rehearse(List<Observation> results, Surrogate surrogate, ref RandomStream random)
    {
        var rehearsal = new SurrogateRanking(_setup, SearchDistribution.Layout, surrogate);
        var best = Best!.Position;
        var imagined = (int)(TrustLevel * Math.Max(FewestImagined, ImaginedPerDimension * SearchDistribution.Rank));
        results.RemoveAll(result => !SearchDistribution.Layout.HaveSameLabels(result.Position, best));
        _learner.Learn(rehearsal.Rank(SearchDistribution, best, results, BatchSize + imagined, ref random));

        // A swarm that the user made large to fill slots brings more news with each batch, and should get further by it.
        var surplus = Math.Max(1, (double)_setup.Particles / GuidedMethod.LeanSwarm(SearchDistribution.Rank));
        var generations = (int)((TrustLevel * TrustLevel * ExtraGenerations * Math.Min(surplus, MostSurplus)) + random.NextDouble());
        for (var i = 0; i < generations; i++)
        {
            _learner.Learn(rehearsal.Rank(SearchDistribution, best, [], (int)(BatchSize / surplus) + imagined, ref random));
        }
    }
}
