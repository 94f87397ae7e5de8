using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Analysis;

/// <summary>What an explanation keeps of a run's results, however many there are.</summary>
internal sealed class Evidence(SwarmSetup setup, ScoredTrial best)
{
    private const int MostResults = 20_000;
    private const int MostNumbers = 2_000_000;
    private const int MostAtBest = 2000;

    private readonly int _most = Math.Clamp(MostNumbers / setup.Space.Dimensions, 16, MostResults);
    private long _spacing = 1;

    public SwarmSetup Setup => setup;

    public ScoredTrial Best => best;

    public double[] BestPosition { get; } = Observation.At(setup.Space, best.Point, default).Position;

    /// <summary>How many have succeeded.</summary>
    public long Count { get; private set; }

    /// <summary>All of those, or of very many every so many-th.</summary>
    public List<(double[] Point, Observation Result)> Sample { get; private set; } = [];

    /// <summary>Those at the best point, without their residuals.</summary>
    public List<Outcome> AtBest { get; } = [];

    /// <summary>The best, in the form of the sample, which may have missed it.</summary>
    public (double[] Point, Observation Result) AsResult => (best.Point, new(BestPosition, Outcome.Of(best.Fitness, AtBest.FirstOrDefault().Constraints, goals: best.Outcome.Goals)));

    /// <summary>The residuals at the best point.</summary>
    public ResidualDraws Draws { get; } = new();

    /// <summary>Those elsewhere.</summary>
    public ResidualSites Residuals { get; } = new(setup, Observation.At(setup.Space, best.Point, default).Position);

    public void Add(double[] point, Outcome outcome)
    {
        if (!outcome.Fitness.HasValue)
        {
            return;
        }

        var result = Observation.At(setup.Space, point, outcome);
        var isAtBest = point.AsSpan().SequenceEqual(best.Point);
        if (isAtBest && AtBest.Count < MostAtBest)
        {
            AtBest.Add(outcome.WithoutResiduals());
            Draws.Add(outcome.Residuals);
        }

        Residuals.Add(result);
        if (Count % _spacing == 0)
        {
            Sample.Add((point, result.WithoutResiduals()));
        }

        Count++;
        if (Sample.Count >= _most)
        {
            Sample = [.. Sample.Where((_, place) => place % 2 == 0)];
            _spacing *= 2;
        }
    }
}
