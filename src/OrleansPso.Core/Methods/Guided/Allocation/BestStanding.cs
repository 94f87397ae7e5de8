using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>How the run's best stands: whether its digits are found, and how many searches have failed to beat it.</summary>
internal sealed class BestStanding(RunMemory memory)
{
    // As shares of the value: the least gain that counts for a search, and that calls for a new polish.
    private const double Paying = 1e-6;
    private const double Noticeable = 1e-10;

    private const int ChallengersToConverge = 5;

    // The best when a search last tried to find its digits.
    private Fitness _polished = Fitness.Failed;
    private bool _wasFound;
    private bool _hasMetGlobal;

    /// <summary>The searches that have ended since the one that found it.</summary>
    public int Challengers { get; private set; }

    public bool IsRough => memory.Best is { Fitness.HasValue: true } best && IsGain(best.Fitness, _polished, Noticeable);

    /// <summary>Whether a search has converged on it, so that another which comes near can only do the same.</summary>
    public bool IsExact => _wasFound && !IsRough;

    public bool IsUnbeaten => Challengers >= ChallengersToConverge && _hasMetGlobal && memory.Best?.Fitness.IsFeasible == true;

    /// <summary>Whether a search has beaten the best that the run had when it was opened, and not been beaten since.</summary>
    public bool HasPaid(OpenSearch search) =>
        search.OwnBest is { } own && IsGain(own.Fitness, search.BestAtOpening, Paying) && !IsGain(memory.Best?.Fitness ?? own.Fitness, own.Fitness, Paying);

    public bool IsHeldBy(OpenSearch search) => search.OwnBest is { } own && !IsGain(memory.Best?.Fitness ?? own.Fitness, own.Fitness, Noticeable);

    public void NoteEnd(OpenSearch search, bool hasLeftDigits)
    {
        var hasFound = !hasLeftDigits && search.Plan.Kind != SearchKind.Sampling && (IsHeldBy(search) || search.Strategy == Strategy.Polish);
        if (hasFound || search.Strategy == Strategy.Polish)
        {
            (_polished, _wasFound) = (memory.Best?.Fitness ?? _polished, hasFound);
        }

        (Challengers, _hasMetGlobal) = HasPaid(search) ? (0, false) : (Challengers + 1, _hasMetGlobal || search.Strategy == Strategy.Global);
    }

    public void Write(BinaryWriter writer)
    {
        _polished.Write(writer);
        writer.Write(_wasFound);
        writer.Write(_hasMetGlobal);
        writer.Write(Challengers);
    }

    public void Read(BinaryReader reader) =>
        (_polished, _wasFound, _hasMetGlobal, Challengers) = (Fitness.Read(reader), reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadInt32());

    private static bool IsGain(Fitness now, Fitness before, double share) =>
        now.IsBetterThan(before)
        && (now.IsFeasible ? !before.IsFeasible || before.Value - now.Value > share * Math.Abs(now.Value) : before.Violation - now.Violation > share * now.Violation);
}
