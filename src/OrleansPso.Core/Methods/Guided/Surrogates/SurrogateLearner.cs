using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Keeps a search's surrogate up to date with the results around it, failures included.</summary>
internal sealed class SurrogateLearner(Layout layout, SurrogateStyle style, int constraintCount)
{
    private readonly Archive _values = new(layout, style.Smooths);
    private readonly Archive _failures = new(layout);
    private readonly SurrogateFitter _valueFitter = new(style, constraintCount, style.TransformsValues);
    private readonly FailureFitter _failureFitter = new();

    /// <summary>Null until there are enough results.</summary>
    public Surrogate? Surrogate { get; private set; }

    /// <summary>The results that it keeps: those with a value, the nearest first, and then the failures.</summary>
    public IEnumerable<Observation> Known => _values.Results.Concat(_failures.Results);

    /// <summary>Whether a bowl is determined by those.</summary>
    public bool HasEnough => _values.Results.Count >= layout.Ordered.Length + 2;

    public void Add(IEnumerable<Observation> results)
    {
        foreach (var result in results.Where(result => result.Outcome.Kind == OutcomeKind.Evaluated))
        {
            (result.Fitness.HasValue ? _values : _failures).Add(result);
        }
    }

    /// <param name="frame">Where to fit, and how to measure lengths.</param>
    /// <param name="batchSize">How many results come at once, all of which deserve a place.</param>
    public void Refit(SearchDistribution frame, int batchSize)
    {
        var (values, failures) = (_values.Nearest(frame, batchSize), _failures.Nearest(frame, batchSize));
        Surrogate = HasEnough && _valueFitter.Fit(frame, values) is { } fitted
            ? fitted with { Failures = style.ModelsFailures ? _failureFitter.Fit(frame, values, failures) : null }
            : null;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptional(Surrogate);
        _values.Write(writer);
        _failures.Write(writer);
        _valueFitter.Write(writer);
        _failureFitter.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        Surrogate = reader.ReadOptional(_ => Surrogate.Read(reader, layout));
        _values.Read(reader);
        _failures.Read(reader);
        _valueFitter.Read(reader);
        _failureFitter.Read(reader);
    }
}
