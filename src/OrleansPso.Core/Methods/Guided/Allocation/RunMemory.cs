using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What a new search is told of the run so far: its best result, and a sample of the others that never grows past a limit.</summary>
internal sealed class RunMemory
{
    private const int MostKept = 256;
    private const double MostlyTies = 0.7;
    private const int TiesRemembered = 10;

    private List<Observation> _sample = [];
    private long _spacing = 1;
    private long _evaluations;
    private double _ties;

    public Observation? Best { get; private set; }

    /// <summary>Whether nothing is feasible, and most of the latest results failed or missed the constraints by just as much as the best.</summary>
    public bool ShowsNoWay => Best?.Fitness.IsFeasible != true && _ties > MostlyTies;

    /// <summary>The best comes first.</summary>
    public IReadOnlyList<Observation> Known =>
        Best is { Fitness.HasValue: true } ? [Best, .. _sample.Where(result => !result.Position.AsSpan().SequenceEqual(Best.Position))] : _sample;

    public void Add(Observation result)
    {
        Best = Observation.Better(Best, result);
        if (result.Outcome.Kind != OutcomeKind.Cached)
        {
            var ties = result.Fitness.IsFailed || result.Fitness.Violation == Best?.Fitness.Violation;
            _ties += ((ties ? 1 : 0) - _ties) / Math.Min(_evaluations + 1, TiesRemembered);
        }

        if (result.Outcome.Kind != OutcomeKind.Evaluated)
        {
            return;
        }

        if (_evaluations++ % _spacing == 0)
        {
            _sample.Add(result.WithoutResiduals());
        }

        if (_sample.Count == MostKept)
        {
            (_sample, _spacing) = ([.. _sample.Where((_, place) => place % 2 == 0)], 2 * _spacing);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_sample, result => result.Write(writer));
        writer.Write(_spacing);
        writer.WriteOptional(Best);
        writer.Write(_evaluations);
        writer.Write(_ties);
    }

    public void Read(BinaryReader reader) => (_sample, _spacing, Best, _evaluations, _ties) =
        (reader.ReadList(Observation.Read), reader.ReadInt64(), reader.ReadOptional(Observation.Read), reader.ReadInt64(), reader.ReadDouble());
}
