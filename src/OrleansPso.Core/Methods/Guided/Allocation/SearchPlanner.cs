using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Decides what the next search is for. A few things are due when they are: an opening, sampling while nothing shows the way, a polish,
/// and a first try of each kind of search and each branch. Beyond those, the strategies share the results by their recent progress.
/// </summary>
internal sealed class SearchPlanner
{
    // For each dimension: what an open search is expected to take, and the lead that local searches get on a smooth objective and on a fit.
    private const int ResultsToCome = 30;
    private const int SmoothLead = 20;
    private const int FitLead = 100;
    private const int ChallengersBeforeFitPolish = 3;

    // Among fewer open searches, a second CMA-ES would crowd out another kind.
    private const int OpenBesideSecondGlobal = 3;

    private readonly SwarmSetup _setup;
    private readonly Layout _layout;
    private readonly GuidedParts _parts;
    private readonly SearchPlans _plans;
    private readonly Branches _branches;
    private readonly StrategyShares _shares = new();
    private List<int> _turns = [.. Enum.GetValues<Strategy>().Select(_ => 0)];
    private Strategy? _due;
    private bool _isSmooth;

    public SearchPlanner(SwarmSetup setup, Layout layout, GuidedParts parts)
    {
        (_setup, _layout, _parts, Standing) = (setup, layout, parts, new(Memory));
        (_plans, _branches) = (new(setup, layout, parts, Memory), new(setup.Space, layout));
    }

    public RunMemory Memory { get; } = new();

    public BestStanding Standing { get; }

    public bool HasConverged => Standing.IsUnbeaten && !NeedsPolish && !_branches.AreDue;

    private bool NeedsPolish => Standing.IsRough && _plans.CanPolish;

    /// <summary>Over reals, the scans of a fit do what a swarm would.</summary>
    private bool MaySwarm => _parts.HasFlag(GuidedParts.Swarm) && (!_setup.Shape.HasResiduals || _layout.Discrete.Length > 0);

    private bool HasLookedElsewhere => _setup.Shape.HasResiduals ? Standing.Challengers >= ChallengersBeforeFitPolish : Standing.Challengers > 0 && TurnsOf(Strategy.Global) > 0;

    public void Charge(Strategy strategy) => _shares.Charge(strategy);

    public void NoteEnd(OpenSearch search, bool hasLeftDigits)
    {
        var (hasPaid, opens) = (Standing.HasPaid(search), search is { Strategy: Strategy.Opening, Plan.IsDescent: true });
        Standing.NoteEnd(search, hasLeftDigits);
        _shares.NoteEnd(search.Strategy, hasPaid);
        if (opens && search.Plan.Kind == SearchKind.GaussNewton)
        {
            _isSmooth = true;
            _shares.NoteOpening(isSmooth: true);
            _shares.Charge(Strategy.Global, FitLead * _layout.Free.Length);
        }
        else if (opens && hasLeftDigits && search.Plan.IsTentative)
        {
            _shares.NoteOpening(isSmooth: false);
        }
        else if (opens && !hasLeftDigits)
        {
            _isSmooth = true;
            _shares.NoteOpening(isSmooth: true);
            _shares.NoteEnd(Strategy.Local, hasPaid);
            _shares.Charge(Strategy.Global, SmoothLead * _layout.Free.Length);
        }

        // These have chosen a basin with care, but can't reach its bottom.
        var callsForPolish = (search.Strategy == Strategy.Swarm && search.Results > search.Plan.Results) || (opens && _layout.Discrete.Length > _layout.Labels.Length);
        _due = search.Strategy == Strategy.Sampling ? Strategy.Local : hasPaid && callsForPolish ? Strategy.Polish : null;
    }

    /// <param name="open">The searches that go on beside it.</param>
    /// <param name="number">The number that it is to have.</param>
    public (Strategy Strategy, SearchPlan Plan) Next(IReadOnlyList<OpenSearch> open, int number)
    {
        var extents = _plans.Extents(TurnsOf(Strategy.Global));
        var next = Due(open, extents, number) ?? Shared([.. open.Select(search => search.Strategy)], extents, number);
        _turns[(int)next.Strategy] += next.Plan.Kind == SearchKind.Sampling ? 0 : 1;
        _due = null;
        return next;
    }

    public void Write(BinaryWriter writer)
    {
        Memory.Write(writer);
        Standing.Write(writer);
        _branches.Write(writer);
        _shares.Write(writer);
        writer.WriteList(_turns, writer.Write);
        writer.Write(_isSmooth);
    }

    public void Read(BinaryReader reader)
    {
        Memory.Read(reader);
        Standing.Read(reader);
        _branches.Read(reader);
        _shares.Read(reader);
        (_turns, _isSmooth) = (reader.ReadList(_ => reader.ReadInt32()), reader.ReadBoolean());
    }

    private int TurnsOf(Strategy strategy) => _turns[(int)strategy];

    private (Strategy Strategy, SearchPlan Plan)? Due(IReadOnlyList<OpenSearch> open, double[] extents, int number)
    {
        if (Memory.ShowsNoWay)
        {
            return (Strategy.Sampling, _plans.Sampling());
        }

        if (_due == Strategy.Local && Memory.Best is not null)
        {
            return (Strategy.Local, _plans.AfterSampling(extents));
        }

        if (_turns.Sum() == 0)
        {
            return Opening(extents, number);
        }

        // Digits wait until another basin has been tried, and every branch.
        var isBestTaken = open.Any(search => Standing.IsHeldBy(search) || search is { Strategy: Strategy.Polish } or { Strategy: Strategy.Opening, OwnBest: null });
        if (NeedsPolish && !isBestTaken && (_due == Strategy.Polish || (HasLookedElsewhere && !_branches.AreDue)))
        {
            return (Strategy.Polish, _plans.Polish());
        }

        // It takes a swarm only two rounds to see whether the variables act on their own.
        var isPlain = _layout is { Discrete.Length: 0, Reals.Length: > 1 } && _setup is { Constraints: null, Shape.Constraints: 0 };
        if (TurnsOf(Strategy.Swarm) == 0 && isPlain && !isBestTaken && Memory.Best is not null && _parts.HasFlag(GuidedParts.Swarm))
        {
            return (Strategy.Swarm, _plans.Swarm(extents, isTentative: true));
        }

        if (_branches.AreDue && _branches.Next(_plans.Best) is { } branch)
        {
            return (Strategy.Branch, _plans.Branch(branch, extents));
        }

        // CMA-ES takes the most rounds, so among several searches one is always under way.
        var lacksGlobal = open.Count > 0 ? open.All(search => search.Strategy != Strategy.Global) : TurnsOf(Strategy.Global) == 0 && !_isSmooth;
        return lacksGlobal && _parts.HasFlag(GuidedParts.CmaEs) ? Global(extents, number) : null;
    }

    private (Strategy, SearchPlan) Opening(double[] extents, int number)
    {
        if (Memory.Best is null && _plans.NeedsFirstRound)
        {
            return (Strategy.Opening, _plans.FirstRound());
        }

        // Results without a first round come from an earlier run, or an earlier release's searches.
        return _setup.Starts.Count > 0 || (Memory.Best is not null && !_plans.NeedsFirstRound) ? (Strategy.Opening, _plans.Refinement())
            : _plans.Descent(extents) is { } descent ? (Strategy.Opening, descent)
            : Global(extents, number);
    }

    private (Strategy Strategy, SearchPlan Plan) Shared(IReadOnlyList<Strategy> open, double[] extents, int number)
    {
        (Strategy Strategy, bool IsAllowed)[] choices =
        [
            (Strategy.Local, true),
            (Strategy.Global, _parts.HasFlag(GuidedParts.CmaEs) && (open.Count == 0 || open.Count >= OpenBesideSecondGlobal)),
            (Strategy.Swarm, MaySwarm && Memory.Best is not null && !open.Contains(Strategy.Swarm) && !open.Contains(Strategy.Opening)),
            (Strategy.Branch, _branches.Exist),
        ];
        return _shares.Neediest(choices.Where(choice => choice.IsAllowed).Select(choice => choice.Strategy), open, ResultsToCome * _layout.Free.Length) switch
        {
            Strategy.Global => Global(extents, number),
            Strategy.Swarm => (Strategy.Swarm, _plans.Swarm(extents, isTentative: false)),
            Strategy.Branch when _branches.Next(_plans.Best) is { } branch => (Strategy.Branch, _plans.Branch(branch, extents)),
            _ => (Strategy.Local, _plans.Local(TurnsOf(Strategy.Local), extents, number)),
        };
    }

    private (Strategy, SearchPlan) Global(double[] extents, int number) =>
        (Strategy.Global, _plans.Global(TurnsOf(Strategy.Global), extents, number, isTentative: _branches.AreDue));
}
