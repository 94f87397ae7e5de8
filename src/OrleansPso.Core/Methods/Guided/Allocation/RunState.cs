using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What the strategies of one run know and plan by.</summary>
internal sealed class RunState
{
    /// <param name="setup">The run.</param>
    /// <param name="rows">Those that apply to it.</param>
    /// <param name="tuning">The constants that all rows share.</param>
    public RunState(SwarmSetup setup, IEnumerable<SearchRow> rows, AllocationTuning tuning)
    {
        Setup = setup;
        Tuning = tuning;
        Layout = Layout.Of(setup.Space);
        Origins = new Origins(setup, Layout, tuning);
        Memory = new RunMemory(tuning);
        Standing = new BestStanding(Memory, tuning);
        foreach (var row in rows)
        {
            var strategy = row.Create(this);
            strategy.Name = row.Name;
            Strategies.Add(strategy);
        }
    }

    public SwarmSetup Setup { get; }

    public AllocationTuning Tuning { get; }

    public Layout Layout { get; }

    public Origins Origins { get; }

    public RunMemory Memory { get; }

    public BestStanding Standing { get; }

    /// <summary>In the order of the table.</summary>
    public List<Strategy> Strategies { get; } = [];

    /// <summary>The open searches, in the order of their ring.</summary>
    public List<OpenSearch> Open { get; } = [];

    /// <summary>The number of the next search, which is how many the run has had.</summary>
    public int NextNumber { get; set; }

    public Landscape Landscape { get; set; }

    /// <summary>The search whose place is being filled. Null at any other time, so it is never saved.</summary>
    public Ending? JustEnded { get; set; }

    /// <summary>While the run starts over: all the results that it is given, of which <see cref="Memory"/> keeps a sample. Otherwise empty.</summary>
    public IReadOnlyList<Observation> Inherited { get; set; } = [];

    public FollowUp FollowUp => JustEnded?.Search.Strategy.FollowUpOf(JustEnded) ?? FollowUp.None;

    /// <summary>The middle of the bounds while there is no best.</summary>
    public double[] BestPosition => Memory.Best?.Position ?? Origins.Middle;

    /// <summary>Whether any search has been opened, other than a blind one.</summary>
    public bool HasBegun => Strategies.Exists(strategy => strategy.Account.Turns > 0);

    public int GlobalTurns => Strategies.Where(strategy => strategy.Role == Role.Global).Sum(strategy => strategy.Account.Turns);

    public bool HasUntriedPlaces => Strategies.Exists(strategy => strategy.HasUntriedPlaces);

    /// <summary>Whether an open search is at work on the best, or about to be.</summary>
    public bool IsBestTaken => Open.Exists(search =>
        Standing.IsHeldBy(search) || search.Strategy.Role == Role.Refining || (search.Strategy.Role == Role.Opening && search.OwnBest is null));

    public Strategy? StrategyNamed(string name) => Strategies.Find(strategy => strategy.Name == name);

    public SearchKind? KindNamed(string name) => Strategies.Select(strategy => strategy.Kind).FirstOrDefault(kind => kind?.Name == name);

    /// <summary>The plan of the first row whose kind of search can work there.</summary>
    public SearchPlan? PlanAround(Vicinity vicinity) =>
        Strategies.Select(strategy => strategy.PlanAround(vicinity)).FirstOrDefault(plan => plan is not null);

    /// <summary>The same close to a position that is known to be good.</summary>
    public SearchPlan? PlanCloseTo(double[] origin) => PlanAround(new(origin, Origins.StartRadii(origin)));

    /// <summary>Whether a real variable is active at a position.</summary>
    public bool HasRealsAt(double[] position) => Layout.PinnedAt(position, pinsCounted: true).Ordered.Length > 0;

    /// <summary>The widths worth searching. Each global search has widened them.</summary>
    public double[] Extents() => Extents(GlobalTurns);

    /// <summary>While much of the run has failed, searches keep nearer to the best.</summary>
    public double[] Extents(int widenings)
    {
        var known = Memory.Known;
        var failsOften = Memory.Best is not null && known.Count(result => result.Fitness.IsFailed) > Tuning.ManyFailures * known.Count;
        return Rows.Scaled(failsOften ? Tuning.ExtentAmongFailures : 1, Origins.Extents(BestPosition, widenings));
    }

    /// <summary>A random origin within the extents, for the next search.</summary>
    public double[] Anywhere(double[] extents) => Origins.Anywhere(BestPosition, extents, Memory.Known, NextNumber);
}

/// <summary>What the run's first descent has shown of the objective. Checkpoints store the numbers.</summary>
internal enum Landscape : byte
{
    Unknown = 0,

    /// <summary>It reached the bottom of its basin.</summary>
    Smooth = 1,

    /// <summary>It gave way, as in a small dip.</summary>
    Rugged = 2,
}
