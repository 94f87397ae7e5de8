using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>
/// A cooperative PSO: each variable has a small swarm of its own, whose moves are tried with all other variables as they are in the
/// context, which is the best point. It finds what the other searches can't where variables act on their own, however many dips each has.
/// </summary>
internal sealed class CooperativeSwarm(SwarmSetup setup, Layout layout, GuidedParts parts, SearchPlan plan) : Search(plan)
{
    // A gain below this share of a variable's relief is only digits.
    private const double LeastGain = 0.003;

    // Effects that add up this nearly show that variables act on their own, which is worth more patience.
    private const double SumTolerance = 0.01;
    private const double PatienceIfSeparable = 3;
    private const int VariablesInProbe = 3;

    // Once this share of its patience has found no better dip, it goes to the bottom of the present ones.
    private const double PatienceBeforeDigits = 0.3;

    // As a share of the relief.
    private const double Rounding = 1e-12;

    private const int FewestRounds = 4;

    private readonly Mutations _mutations = new(setup.Space);
    private readonly InFlight<Change> _inFlight = new();
    private readonly Dictionary<int, VariableSwarm> _swarms = layout.Ordered.ToDictionary(d => d, d => new VariableSwarm(
        setup.Space.VariableAt(d).Scale, Math.Max(layout.Lower[d], plan.Origin[d] - plan.Spreads[d]), Math.Min(layout.Upper[d], plan.Origin[d] + plan.Spreads[d])));

    // What it hears before its first move.
    private List<Observation>? _known = [];
    private Observation? _context;
    private long _turns;
    private int _sinceGain;

    // How often the effects of several variables have added up, less how often they have not. Null before the first try.
    private int? _separability;

    protected override void Hear(SharedResult result)
    {
        if (!result.IsOwn || _inFlight.Take(result) is not { } change)
        {
            _sinceGain += result.IsOwn ? 1 : 0;
            _known?.Add(result.Observation);
            return;
        }

        var (rise, gains) = (change.RiseTo(result.Observation.Fitness), result.Observation.Beats(_context));
        if (change.Dimension is not { } d)
        {
            var addsUp = Math.Abs(rise - change.Sum) <= SumTolerance * Math.Abs(change.Sum);
            _separability = (_separability ?? 0) + (addsUp ? 1 : -1);
            if (!gains && !addsUp)
            {
                DropUnclaimedGains();
            }

            gains &= !(-rise <= LeastGain * _swarms.Values.Average(swarm => swarm.Profile.Relief));
        }
        else if (_swarms.GetValueOrDefault(d)?.Profile is { } profile && profile.LevelAt(change.Start) is { } level)
        {
            gains &= !(-rise <= LeastGain * profile.Relief);
            profile.Set(change.To, double.IsFinite(level + rise) ? level + rise : profile.Highest.Level + profile.Relief);
        }

        _sinceGain = gains ? 0 : _sinceGain + 1;
    }

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        BeginProfiles();
        var patience = Math.Max(Plan.Results * (_separability > 0 ? PatienceIfSeparable : 1), FewestRounds * briefing.Particles);
        (advice.HasLearned, advice.HasLeftDigits, _context) = (true, true, best);
        advice.IsFinished = best is null || _sinceGain >= patience || (Plan.IsTentative && _separability < 0);
        foreach (var mover in advice.IsFinished ? [] : briefing.Movers)
        {
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            var (position, change) = Combine(best!) ?? Move(best!, mover, briefing.Parameters, ref random);
            _inFlight.Add(mover, position, change);
            advice.Bests.Add(new(best!.Position, Proposal: position));
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _inFlight.Write(writer);
        Array.ForEach(layout.Ordered, d => _swarms[d].Write(writer));
        writer.WriteOptional(_context);
        writer.Write(_turns);
        writer.Write(_sinceGain);
        writer.Write(_separability ?? int.MinValue);
    }

    protected override void Read(BinaryReader reader)
    {
        _known = null;
        _inFlight.Read(reader, Change.Read);
        Array.ForEach(layout.Ordered, d => _swarms[d].Read(reader));
        (_context, _turns, _sinceGain) = (reader.ReadOptional(Observation.Read), reader.ReadInt64(), reader.ReadInt32());
        _separability = reader.ReadInt32() is not int.MinValue and var count ? count : null;
    }

    /// <summary>The run's first design has moved one variable at a time too. Its hub is the best or the first of the known results.</summary>
    private void BeginProfiles()
    {
        var star = _known?.Take(2).Select(hub => Star.Around(hub, _known, layout)).MaxBy(star => star.Arms.Count);
        foreach (var (d, result) in star?.Arms.Where(arm => _swarms.ContainsKey(arm.Dimension)) ?? [])
        {
            _swarms[d].Profile.Set(layout.Snapped(result.Position, d), LevelOf(star!.Hub, d) + star.EffectOf(result));
        }

        _known = null;
    }

    private double LevelOf(Observation context, int d) => _swarms[d].Profile.Anchor(layout.Snapped(context.Position, d));

    /// <summary>Gains that did not add up are no gains in this context, which becomes the lowest site of each profile.</summary>
    private void DropUnclaimedGains()
    {
        foreach (var d in layout.Ordered.Where(d => LevelOf(_context!, d) > 0))
        {
            _swarms[d].Profile.Set(layout.Snapped(_context!.Position, d), -Math.Max(double.Epsilon, Rounding * _swarms[d].Profile.Relief));
        }
    }

    /// <summary>
    /// Takes at once the gains that several variables have found side by side. Until there have been any, it tries some losses
    /// at once instead, to see whether effects add up. Null if neither is due.
    /// </summary>
    private (double[], Change)? Combine(Observation context)
    {
        if (_inFlight.Notes.Any(change => change.Dimension is null))
        {
            return null;
        }

        var sites = layout.Ordered.Where(d => LevelOf(context, d) > 0).Select(d => (d, _swarms[d].Profile.Lowest)).ToList();
        if (sites.Count == 0 && _separability is null && layout.Ordered.Where(d => _swarms[d].Profile.Relief > 0).Take(VariablesInProbe).ToList() is [_, _, ..] probed)
        {
            sites = probed.ConvertAll(d => (d, _swarms[d].Profile.Highest));
        }

        var (position, rise) = (context.Position.AsSpan().ToArray(), 0.0);
        foreach (var (d, site) in sites)
        {
            (position[d], rise) = (site.At, rise + site.Level - LevelOf(context, d));
        }

        return sites.Count > 0 ? (position, new Change(null, double.NaN, double.NaN, rise, context.Fitness)) : null;
    }

    /// <summary>The variables take turns. One that has no order, or no new place to fly to, is mutated.</summary>
    private (double[], Change) Move(Observation context, in Mover mover, StepParameters parameters, ref RandomStream random)
    {
        var (position, active) = (context.Position.AsSpan().ToArray(), setup.Space.ActiveAt(context.Position));
        var free = Array.FindAll(layout.Free, d => active?[d] != false) is [_, ..] some ? some : layout.Free;
        var (d, to) = (free[_turns++ % free.Length], double.NaN);
        if (_swarms.GetValueOrDefault(d) is { } swarm)
        {
            Weights? weights = mover.State is { } state && parts.HasFlag(GuidedParts.VelocityRule) ? setup.WeightsFor(state, mover.Iteration, parameters) : null;
            swarm.Profile.Anchor(layout.Snapped(position, d));
            var inFlight = _inFlight.Notes.Where(change => change.Dimension == d).Select(change => change.To);
            to = swarm.Move(weights, inFlight, wantsDigits: _separability > 0 && _sinceGain > PatienceBeforeDigits * Plan.Results, ref random);
        }

        if (double.IsNaN(to))
        {
            setup.Space.RankPermutations(position);
            _mutations.Apply(position, d, ref random);
        }
        else
        {
            position[d] = to;
        }

        return (position, new Change(d, layout.Snapped(context.Position, d), layout.Snapped(position, d), double.NaN, context.Fitness));
    }
}
