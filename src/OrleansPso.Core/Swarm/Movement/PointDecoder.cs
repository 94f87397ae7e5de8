using OrleansPso.Core.Constraints;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>
/// Turns the position that a method flew to into the point to evaluate: it moves discrete variables in their own ways,
/// leaves points that are known already, and meets the constraints over variables. Immutable and thread-safe.
/// </summary>
internal sealed class PointDecoder
{
    // Drawing again keeps a first swarm even over the feasible region; repair would line it up along the edge.
    private const int Redraws = 30;

    private readonly SearchSpace _space;
    private readonly IPointConstraints? _constraints;
    private readonly Repair? _repair;
    private readonly Perturbation _escape;

    public PointDecoder(SearchSpace space, IPointConstraints? constraints)
    {
        var mutations = new Mutations(space);
        (_space, _constraints) = (space, constraints);
        _repair = constraints is null ? null : new Repair(space, constraints, mutations);
        _escape = new Perturbation(space, mutations);
        Discrete = new DiscreteMoves(space, mutations);
        IsPlain = space.IsPlain && constraints is null;
    }

    /// <summary>Whether a position is its own point, with nothing to do but leave repeats.</summary>
    public bool IsPlain { get; }

    public DiscreteMoves Discrete { get; }

    /// <summary>Completes a freshly drawn position. The values that <paramref name="start"/> gives, if it isn't empty, stay exactly as they are.</summary>
    public void Place(Span<double> position, Span<double> point, ReadOnlySpan<double> start, ref RandomStream random)
    {
        _space.PlaceStart(start, position, point);
        for (var i = 0; i < Redraws && _constraints?.ViolationAt(point) > 0; i++)
        {
            _space.Draw(position, ref random);
            _space.PlaceStart(start, position, point);
        }

        _space.RankPermutations(position);
        _repair?.Apply(position, point, [], start, ref random);
    }

    /// <summary>Completes a move, after the method's step and <see cref="Discrete"/>, and sets the particle's point.</summary>
    public void Finish(ParticleState state, ref RandomStream random)
    {
        _escape.Apply(state, ref random);
        Settle(state.Position, state.Point, state.BestPosition, ref random);
    }

    /// <summary>
    /// Decodes any position within the bounds, repairs it if need be, and returns the violation that is left: 0 if it is feasible.
    /// Where nothing else helps it falls back toward <paramref name="anchor"/>, which may be empty.
    /// </summary>
    public double Settle(Span<double> position, Span<double> point, ReadOnlySpan<double> anchor, ref RandomStream random)
    {
        _space.RankPermutations(position);
        _space.Decode(position, point);
        return _repair?.Apply(position, point, anchor, [], ref random) ?? 0;
    }
}
