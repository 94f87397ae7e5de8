using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// What a row of the table does in one run: when it wants a search, where that begins, and what follows it. Each default says "never"
/// or "nothing special", so a strategy overrides only what it needs. <see cref="SearchPlanner"/> says in which order they are asked.
/// </summary>
internal abstract class Strategy(RunState run)
{
    /// <summary>That of its row.</summary>
    public string Name { get; set; } = "";

    public Account Account { get; } = new(run.Tuning);

    /// <summary>The kind of search that it brings. Null if it only plans those of other rows, through <see cref="RunState.PlanAround"/>.</summary>
    public virtual SearchKind? Kind => null;

    /// <summary>Of what <see cref="Write"/> saves.</summary>
    public virtual int Version => 1;

    /// <summary>What its searches mean to the other strategies.</summary>
    public virtual Role Role => Role.Ordinary;

    /// <summary>Whether it asks for a share of the results now, to be spent through <see cref="PlanTurn"/>.</summary>
    public virtual bool TakesTurns => false;

    /// <summary>How large that share is, beside those of the others.</summary>
    public virtual double Share => 1;

    /// <summary>How many searches it needs open at all times, which then split the swarm evenly. 0 leaves that to the size of the swarm.</summary>
    public virtual int TeamSize => 0;

    /// <summary>Whether it has places that must each have a first search before the best is worth refining.</summary>
    public virtual bool HasUntriedPlaces => false;

    /// <summary>Whether the run can't be said to have converged yet.</summary>
    public virtual bool HasWorkLeft => HasUntriedPlaces;

    /// <summary>Whether its searches try each real variable across its range, so that no other need do that.</summary>
    public virtual bool ScansReals => false;

    /// <summary>The positions that its searches' models take for the best. The most promising comes first.</summary>
    public virtual IEnumerable<Observation> Leaders => [];

    protected RunState Run => run;

    /// <summary>Its searches that are open.</summary>
    protected IEnumerable<OpenSearch> Searches => run.Open.Where(search => search.Strategy == this);

    /// <summary>A search that must come next.</summary>
    public virtual SearchPlan? PlanIfDue() => null;

    /// <summary>A search that must come next, unless another strategy has one that is due.</summary>
    public virtual SearchPlan? PlanIfWanted() => null;

    /// <summary>A search for its share of the results. Null passes the turn on.</summary>
    public virtual SearchPlan? PlanTurn() => null;

    /// <summary>A search of its kind on behalf of any strategy. Null if its kind can't work there.</summary>
    public virtual SearchPlan? PlanAround(Vicinity vicinity) => null;

    /// <summary>The results that one of its searches is told of as it opens.</summary>
    public virtual IEnumerable<Observation> KnownTo(SearchPlan plan) => run.Memory.Known.Take(run.Tuning.SharesResults ? int.MaxValue : 1);

    public virtual Priority PriorityOf(OpenSearch search) => run.Standing.HasImproved(search) ? Priority.Improving : Priority.Ordinary;

    /// <summary>What one of its searches calls for as it ends.</summary>
    public virtual FollowUp FollowUpOf(Ending ending) => FollowUp.None;

    /// <summary>Hears of the end of any search, its own or not.</summary>
    public virtual void NoteEnd(Ending ending)
    {
    }

    public virtual void Write(BinaryWriter writer)
    {
    }

    public virtual void Read(BinaryReader reader)
    {
    }
}
