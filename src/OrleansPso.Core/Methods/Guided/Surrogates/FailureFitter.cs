using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Fits one <see cref="Surrogate.Failures"/> after another.</summary>
internal sealed class FailureFitter
{
    private readonly SurrogateFitter _fitter = new(SurrogateStyle.Broad, constraintCount: 0, scalesValues: false);

    /// <summary>Null unless both kinds of result are among the nearest.</summary>
    public Surrogate? Fit(SearchDistribution frame, List<Observation> values, List<Observation> failures)
    {
        if (failures.Count == 0)
        {
            return null;
        }

        List<Observation> sites =
        [
            .. values.Concat(failures).OrderBy(result => frame.SquaredDistance(result.Position)).Take(Math.Max(values.Count, failures.Count))
                .Select(result => new Observation(result.Position, Outcome.Of(new(result.Fitness.HasValue ? 0 : 1, 0)))),
        ];
        return sites.DistinctBy(site => site.Fitness).Count() == 2 ? _fitter.Fit(frame, sites) : null;
    }

    public void Write(BinaryWriter writer) => _fitter.Write(writer);

    public void Read(BinaryReader reader) => _fitter.Read(reader);
}
