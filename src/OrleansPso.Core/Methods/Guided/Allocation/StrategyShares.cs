using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>Shares the results among the strategies, and gives more to those whose searches have lately improved the best.</summary>
internal sealed class StrategyShares
{
    // A search that pays multiplies its strategy's share by about this much more than 1. Each further search halves the effect.
    private const double Reward = 2;
    private const double Fading = 0.5;

    // CMA-ES needs far more results for one search than the others do, and a swarm mostly finds again what the last one did.
    private const double GlobalShare = 2;
    private const double SwarmShare = 0.2;

    // A trust region finds the bottom of a smooth basin quickly, and on a rugged objective only that of the nearest dip.
    private const double LocalShareIfSmooth = 4;
    private const double LocalShareIfRugged = 0.3;

    private static readonly int Count = Enum.GetValues<Strategy>().Length;

    private double[] _charged = new double[Count];
    private double[] _credit = new double[Count];
    private double _localShare = 1;

    public void Charge(Strategy strategy, double results = 1)
    {
        var share = strategy switch { Strategy.Global => GlobalShare, Strategy.Swarm => SwarmShare, Strategy.Local => _localShare, _ => 1 };
        _charged[(int)strategy] += results / (share * (1 + (Reward * _credit[(int)strategy])));
    }

    /// <param name="isSmooth">Whether the run's first trust region has converged, or given way.</param>
    public void NoteOpening(bool isSmooth) => _localShare = isSmooth ? LocalShareIfSmooth : LocalShareIfRugged;

    public void NoteEnd(Strategy strategy, bool hasPaid) => _credit[(int)strategy] = (Fading * _credit[(int)strategy]) + (hasPaid ? 1 : 0);

    /// <summary>The one that is furthest behind its share, and the first on a tie. Each open search counts for so many results to come.</summary>
    public Strategy Neediest(IEnumerable<Strategy> choices, IReadOnlyList<Strategy> open, double resultsToCome) =>
        choices.MinBy(choice => _charged[(int)choice] + (resultsToCome * open.Count(other => other == choice)));

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(_charged);
        writer.WriteDoubles(_credit);
        writer.Write(_localShare);
    }

    public void Read(BinaryReader reader) => (_charged, _credit, _localShare) = (reader.ReadDoubles(), reader.ReadDoubles(), reader.ReadDouble());
}
