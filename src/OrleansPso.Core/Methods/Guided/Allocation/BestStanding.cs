using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>How the run's best stands: whether it is refined to its last digits, and how many searches have failed to beat it.</summary>
internal sealed class BestStanding(RunMemory memory, AllocationTuning tuning)
{
    // The best when a search last tried to refine it, and whether that search converged.
    private Fitness _polished = Fitness.Failed;
    private bool _hasConverged;

    // Whether one of the challengers was a global search.
    private bool _hasMetGlobal;

    /// <summary>The searches that have ended since the one that found it.</summary>
    public int Challengers { get; private set; }

    /// <summary>Whether no search has tried to refine it.</summary>
    public bool IsRough => memory.Best is { Fitness.HasValue: true } best && IsGain(best.Fitness, _polished, tuning.LeastGainToPolish);

    /// <summary>Whether a search has converged on it, so that another which comes near can only do the same.</summary>
    public bool IsExact => _hasConverged && !IsRough;

    public bool IsUnbeaten => Challengers >= tuning.ChallengersToConverge && _hasMetGlobal && memory.Best?.Fitness.IsFeasible == true;

    /// <summary>Whether a search has beaten the best that the run had when it was opened, and not been beaten since.</summary>
    public bool HasImproved(OpenSearch search) =>
        search.OwnBest is { } own && IsGain(own.Fitness, search.BestAtOpening, tuning.LeastImprovement) && !IsBeaten(own, tuning.LeastImprovement);

    public bool IsHeldBy(OpenSearch search) => search.OwnBest is { } own && !IsBeaten(own, tuning.LeastGainToPolish);

    public void NoteEnd(Ending ending)
    {
        var search = ending.Search;
        var wasPolish = search.Strategy.Role == Role.Refining;
        var hasConvergedOnBest = !ending.NeedsPolish && !search.Plan.Kind.IsBlind && (wasPolish || IsHeldBy(search));
        if (hasConvergedOnBest || wasPolish)
        {
            _polished = memory.Best?.Fitness ?? _polished;
            _hasConverged = hasConvergedOnBest;
        }

        if (ending.HasImproved)
        {
            Challengers = 0;
            _hasMetGlobal = false;
        }
        else
        {
            Challengers++;
            _hasMetGlobal |= search.Strategy.Role == Role.Global;
        }
    }

    public void Write(BinaryWriter writer)
    {
        _polished.Write(writer);
        writer.Write(_hasConverged);
        writer.Write(_hasMetGlobal);
        writer.Write(Challengers);
    }

    public void Read(BinaryReader reader)
    {
        _polished = Fitness.Read(reader);
        _hasConverged = reader.ReadBoolean();
        _hasMetGlobal = reader.ReadBoolean();
        Challengers = reader.ReadInt32();
    }

    /// <summary>Whether one fitness is better than another by more than a share of itself.</summary>
    private static bool IsGain(Fitness now, Fitness before, double share)
    {
        if (!now.IsBetterThan(before))
        {
            return false;
        }

        if (!now.IsFeasible)
        {
            return before.Violation - now.Violation > share * now.Violation;
        }

        return !before.IsFeasible || before.Value - now.Value > share * Math.Abs(now.Value);
    }

    private bool IsBeaten(Observation result, double share) => memory.Best is { } best && IsGain(best.Fitness, result.Fitness, share);
}
