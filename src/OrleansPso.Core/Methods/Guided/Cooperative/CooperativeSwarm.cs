using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>
/// A cooperative PSO: each variable has a small swarm of its own, whose moves are tried with all other variables as they are in the
/// context, which is the best point. It finds what the other searches can't where variables act on their own, however many dips each has.
/// </summary>
internal sealed class CooperativeSwarm(SearchStart start, SwarmTuning tuning) : Search(start)
{
    private readonly Mutations _mutations = new(start.Setup.Space);
    private readonly InFlight<Change> _inFlight = new();
    private readonly Dictionary<int, VariableSwarm> _swarms = SwarmsFor(start, tuning);

    // What it hears before its first move.
    private List<Observation>? _known = [];
    private Observation? _context;
    private long _turns;
    private int _sinceGain;

    // How often the effects of several variables have added up, less how often they have not. Null before the first try.
    private int? _separability;

    public static SearchKind KindWith(SwarmTuning tuning) => new("swarm", Version: 1, start => new CooperativeSwarm(start, tuning));

    protected override void Hear(SharedResult result)
    {
        var change = _inFlight.Take(result);
        if (change is null)
        {
            _known?.Add(result.Observation);
        }

        if (!result.IsOwn)
        {
            return;
        }

        var gains = change switch
        {
            null => false,
            { Dimension: { } d } => HearOfOneVariable(change, d, result.Observation),
            _ => HearOfCombination(change, result.Observation),
        };
        _sinceGain = gains ? 0 : _sinceGain + 1;
    }

    /// <summary>It never finds the last digits, so it ends by giving way.</summary>
    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        advice.HasLearned = true;
        _context = best;
        BeginProfiles();

        var patience = Plan.Results * (_separability > 0 ? tuning.PatienceIfSeparable : 1);
        var hasStalled = _sinceGain >= Math.Max(patience, tuning.FewestRounds * briefing.Particles);
        var hasFailedProbe = Plan.IsTentative && _separability < 0;
        return best is null || hasStalled || hasFailedProbe ? Verdict.GivesWay : Verdict.GoesOn;
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var context = _context!;
        foreach (var mover in briefing.Movers)
        {
            var proposal = Combine(context) ?? MoveOneVariable(context, mover, briefing.Parameters);
            _inFlight.Add(mover, proposal.Position, proposal.Change);
            advice.Bests.Add(new(context.Position, Proposal: proposal.Position));
        }
    }

    protected override void ForgetProposals() => _inFlight.Clear();

    protected override void Write(BinaryWriter writer)
    {
        _inFlight.Write(writer);
        Array.ForEach(Layout.Ordered, d => _swarms[d].Write(writer));
        writer.WriteOptional(_context);
        writer.Write(_turns);
        writer.Write(_sinceGain);
        writer.Write(_separability ?? int.MinValue);
    }

    protected override void Read(BinaryReader reader)
    {
        _known = null;
        _inFlight.Read(reader, Change.Read);
        Array.ForEach(Layout.Ordered, d => _swarms[d].Read(reader));
        _context = reader.ReadOptional(Observation.Read);
        _turns = reader.ReadInt64();
        _sinceGain = reader.ReadInt32();
        var separability = reader.ReadInt32();
        _separability = separability == int.MinValue ? null : separability;
    }

    private static Dictionary<int, VariableSwarm> SwarmsFor(SearchStart start, SwarmTuning tuning) => start.Layout.Ordered.ToDictionary(d => d, d =>
    {
        var lower = Math.Max(start.Layout.Lower[d], start.Plan.Origin[d] - start.Plan.Spreads[d]);
        var upper = Math.Min(start.Layout.Upper[d], start.Plan.Origin[d] + start.Plan.Spreads[d]);
        return new VariableSwarm(tuning, start.Setup.Space.VariableAt(d).Scale, lower, upper);
    });

    /// <summary>Enters a result in its variable's profile. Returns whether it is a gain of more than digits.</summary>
    private bool HearOfOneVariable(Change change, int d, Observation result)
    {
        if (_swarms.GetValueOrDefault(d)?.Profile is not { } profile || profile.LevelAt(change.Start) is not { } level)
        {
            return result.Beats(_context);
        }

        var rise = change.RiseTo(result.Fitness);
        var isOnlyDigits = -rise <= tuning.LeastGain * profile.Relief;
        profile.Set(change.To, double.IsFinite(level + rise) ? level + rise : profile.Highest.Level + profile.Relief);
        return result.Beats(_context) && !isOnlyDigits;
    }

    /// <summary>Counts whether the effects have added up. Returns whether the result is a gain of more than digits.</summary>
    private bool HearOfCombination(Change change, Observation result)
    {
        var rise = change.RiseTo(result.Fitness);
        var addsUp = Math.Abs(rise - change.Sum) <= tuning.SumTolerance * Math.Abs(change.Sum);
        _separability = (_separability ?? 0) + (addsUp ? 1 : -1);
        if (!result.Beats(_context) && !addsUp)
        {
            DropUnclaimedGains();
        }

        var isOnlyDigits = -rise <= tuning.LeastGain * _swarms.Values.Average(swarm => swarm.Profile.Relief);
        return result.Beats(_context) && !isOnlyDigits;
    }

    /// <summary>The run's first design has moved one variable at a time too. Its hub is the best or the first of the known results.</summary>
    private void BeginProfiles()
    {
        var star = _known?.Take(2).Select(hub => Star.Around(hub, _known, Layout)).MaxBy(star => star.Arms.Count);
        _known = null;
        if (star is null)
        {
            return;
        }

        foreach (var (d, result) in star.Arms.Where(arm => _swarms.ContainsKey(arm.Dimension)))
        {
            _swarms[d].Profile.Set(Layout.Snapped(result.Position, d), LevelOf(star.Hub, d) + star.EffectOf(result));
        }
    }

    private double LevelOf(Observation context, int d) => _swarms[d].Profile.Anchor(Layout.Snapped(context.Position, d));

    /// <summary>Gains that did not add up are no gains in this context, which becomes the lowest site of each profile.</summary>
    private void DropUnclaimedGains()
    {
        foreach (var d in Layout.Ordered.Where(d => LevelOf(_context!, d) > 0))
        {
            var profile = _swarms[d].Profile;
            profile.Set(Layout.Snapped(_context!.Position, d), -Math.Max(double.Epsilon, tuning.Rounding * profile.Relief));
        }
    }

    /// <summary>
    /// Takes at once the gains that several variables have found side by side. Until there have been any, it tries some losses
    /// at once instead, to see whether effects add up. Null if neither is due.
    /// </summary>
    private Proposal? Combine(Observation context)
    {
        var awaitsCombination = _inFlight.Notes.Any(change => change.Dimension is null);
        if (awaitsCombination)
        {
            return null;
        }

        var gaining = Array.FindAll(Layout.Ordered, d => LevelOf(context, d) > 0);
        if (gaining.Length > 0)
        {
            return Combination(context, gaining, takesLowest: true);
        }

        if (_separability is not null)
        {
            return null;
        }

        int[] probed = [.. Layout.Ordered.Where(d => _swarms[d].Profile.Relief > 0).Take(tuning.VariablesInProbe)];
        return probed.Length > 1 ? Combination(context, probed, takesLowest: false) : null;
    }

    /// <summary>The context with some variables at the lowest, or the highest, sites of their profiles.</summary>
    private Proposal Combination(Observation context, int[] dimensions, bool takesLowest)
    {
        double[] position = [.. context.Position];
        var rise = 0.0;
        foreach (var d in dimensions)
        {
            var site = takesLowest ? _swarms[d].Profile.Lowest : _swarms[d].Profile.Highest;
            position[d] = site.At;
            rise = rise + site.Level - LevelOf(context, d);
        }

        return new(position, new Change(null, double.NaN, double.NaN, rise, context.Fitness));
    }

    /// <summary>A variable that has no order, or no new place to fly to, is mutated.</summary>
    private Proposal MoveOneVariable(Observation context, in Mover mover, StepParameters parameters)
    {
        var random = RandomFor(mover);
        var d = NextVariable(context);
        var from = Layout.Snapped(context.Position, d);
        var to = double.NaN;
        if (_swarms.TryGetValue(d, out var swarm))
        {
            Weights? weights = tuning.Flies && mover.State is { } state ? Setup.WeightsFor(state, mover.Iteration, parameters) : null;
            var inFlight = _inFlight.Notes.Where(change => change.Dimension == d).Select(change => change.To);
            var wantsDigits = _separability > 0 && _sinceGain > tuning.PatienceBeforeDigits * Plan.Results;
            swarm.Profile.Anchor(from);
            to = swarm.Move(weights, inFlight, wantsDigits, ref random);
        }

        double[] position = [.. context.Position];
        if (double.IsNaN(to))
        {
            Setup.Space.RankPermutations(position);
            _mutations.Apply(position, d, ref random);
        }
        else
        {
            position[d] = to;
        }

        return new(position, new Change(d, from, Layout.Snapped(position, d), double.NaN, context.Fitness));
    }

    /// <summary>The variables that are active in the context take turns.</summary>
    private int NextVariable(Observation context)
    {
        var isActive = Setup.Space.ActiveAt(context.Position);
        var active = Array.FindAll(Layout.Free, d => isActive is null || isActive[d]);
        var candidates = active.Length > 0 ? active : Layout.Free;
        return candidates[_turns++ % candidates.Length];
    }

    private sealed record Proposal(double[] Position, Change Change);
}
