using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Decides which row of the table opens the next search: the first that is due, or else the first that wants one,
/// or else the one that is furthest behind its share of the results.
/// </summary>
internal sealed class SearchPlanner(RunState run)
{
    /// <summary>A search that has been told what is known, but is not yet in the ring. Null if no row has one to offer.</summary>
    public OpenSearch? Next() =>
        FirstOffer(run.Strategies, strategy => strategy.PlanIfDue())
        ?? FirstOffer(run.Strategies, strategy => strategy.PlanIfWanted())
        ?? FirstOffer(InTurn(), strategy => strategy.PlanTurn());

    /// <summary>Books the end of a search that has left the ring, and returns the one to take its place.</summary>
    public OpenSearch? After(OpenSearch ended, bool needsPolish)
    {
        var ending = new Ending(ended, needsPolish, run.Standing.HasImproved(ended));
        run.Standing.NoteEnd(ending);
        ended.Strategy.Account.NoteEnd(ending.HasImproved);
        run.Strategies.ForEach(strategy => strategy.NoteEnd(ending));

        run.JustEnded = ending;
        var next = Next();
        run.JustEnded = null;
        return next;
    }

    /// <summary>The strategy that is furthest behind its share. Should it pass, the others follow in the order of the table.</summary>
    private List<Strategy> InTurn()
    {
        var sharing = run.Strategies.FindAll(strategy => strategy.TakesTurns);
        if (sharing.MinBy(ExpectedCharge) is { } behind)
        {
            sharing.Remove(behind);
            sharing.Insert(0, behind);
        }

        return sharing;
    }

    /// <summary>With the results that its open searches are yet to take.</summary>
    private double ExpectedCharge(Strategy strategy)
    {
        var open = run.Open.Count(search => search.Strategy == strategy);
        return strategy.Account.Charged + (open * run.Tuning.ResultsToComePerDimension * run.Layout.Free.Length);
    }

    private OpenSearch? FirstOffer(List<Strategy> strategies, Func<Strategy, SearchPlan?> ask)
    {
        foreach (var strategy in strategies)
        {
            if (ask(strategy) is { } plan)
            {
                return Open(strategy, plan);
            }
        }

        return null;
    }

    private OpenSearch Open(Strategy strategy, SearchPlan plan)
    {
        if (!plan.Kind.IsBlind)
        {
            strategy.Account.Turns++;
        }

        var best = run.Memory.Best;
        var search = new OpenSearch(run.NextNumber++, strategy, plan, best?.Fitness ?? Fitness.Failed) { RingBest = best };
        foreach (var result in strategy.KnownTo(plan))
        {
            search.Add(new(result));
        }

        return search;
    }
}
