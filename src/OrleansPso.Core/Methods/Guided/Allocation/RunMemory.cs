using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What a new search is told of the run so far: its best result, and a sample of the others that never grows past a limit.</summary>
internal sealed class RunMemory(AllocationTuning tuning)
{
    // One evaluation in every so many is in the sample.
    private long _spacing = 1;
    private List<Observation> _sample = [];
    private long _evaluations;

    // A running mean: the share of results that have failed, or have missed the constraints by just as much as the best.
    private double _tieShare;

    public Observation? Best { get; private set; }

    /// <summary>Whether nothing is feasible, and most of the latest results give no hint of where anything would be.</summary>
    public bool IsOnInfeasiblePlateau => Best?.Fitness.IsFeasible != true && _tieShare > tuning.PlateauShare;

    /// <summary>The best comes first.</summary>
    public IReadOnlyList<Observation> Known =>
        Best is { Fitness.HasValue: true } ? [Best, .. _sample.Where(result => !result.Position.AsSpan().SequenceEqual(Best.Position))] : _sample;

    public void Add(Observation result)
    {
        Best = Observation.Better(Best, result);
        if (result.Outcome.Kind != OutcomeKind.Cached)
        {
            var isTie = result.Fitness.IsFailed || result.Fitness.Violation == Best?.Fitness.Violation;
            _tieShare += ((isTie ? 1 : 0) - _tieShare) / Math.Min(_evaluations + 1, tuning.PlateauResults);
        }

        if (result.Outcome.Kind == OutcomeKind.Evaluated)
        {
            Sample(result);
        }
    }

    /// <summary>Forgets all but these.</summary>
    public void StartOver(IEnumerable<Observation> known)
    {
        Best = null;
        _spacing = 1;
        _sample = [];
        _evaluations = 0;
        _tieShare = 0;
        foreach (var result in known)
        {
            Add(result);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_sample, result => result.Write(writer));
        writer.Write(_spacing);
        writer.WriteOptional(Best);
        writer.Write(_evaluations);
        writer.Write(_tieShare);
    }

    public void Read(BinaryReader reader)
    {
        _sample = reader.ReadList(Observation.Read);
        _spacing = reader.ReadInt64();
        Best = reader.ReadOptional(Observation.Read);
        _evaluations = reader.ReadInt64();
        _tieShare = reader.ReadDouble();
    }

    private void Sample(Observation result)
    {
        if (_evaluations % _spacing == 0)
        {
            _sample.Add(result.WithoutResiduals());
        }

        _evaluations++;
        if (_sample.Count == tuning.MostRemembered)
        {
            _sample = [.. _sample.Where((_, place) => place % 2 == 0)];
            _spacing *= 2;
        }
    }
}
