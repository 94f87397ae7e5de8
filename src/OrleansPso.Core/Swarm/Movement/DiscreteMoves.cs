using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>
/// What a step does to discrete variables. Integers and steps fly like reals, with some help to settle and to move on.
/// Choices, booleans and permutations have no direction to fly in, so they are inherited from pBest and lBest, and mutated.
/// </summary>
internal sealed class DiscreteMoves
{
    private const double SettleChance = 0.5;
    private const double NudgeChance = 0.1;

    // The rest of the moves start from the particle's own best.
    private const double FollowChance = 0.4;
    private const double BlendChance = 0.3;

    private const double FurtherMutationChance = 0.05;

    // Beside ordered variables, some moves must leave the unordered ones alone, or the former would never converge.
    private const double LeastMutationChance = 0.05;
    private const double MostMutationChance = 0.7;

    private readonly SearchSpace _space;
    private readonly Mutations _mutations;
    private readonly int[] _counted;
    private readonly int[] _labels;
    private readonly int[] _unordered;
    private readonly Range[] _permutations;
    private readonly double _mutationChance;

    public DiscreteMoves(SearchSpace space, Mutations mutations)
    {
        (_space, _mutations) = (space, mutations);
        _counted = Array.FindAll(mutations.Free, d => space.VariableAt(d).Kind is VariableKind.Integer or VariableKind.Stepped);
        _labels = Array.FindAll(mutations.Free, d => space.VariableAt(d).Kind is VariableKind.Choice or VariableKind.Boolean);
        _unordered = Array.FindAll(mutations.Free, d => !space.VariableAt(d).IsOrdered);
        _permutations = [.. _unordered.Except(_labels).Select(space.ExtentAt).Distinct()];
        var share = _unordered.Length / (double)mutations.Free.Length;
        _mutationChance = share == 1 ? 1 : Math.Clamp(share, LeastMutationChance, MostMutationChance);
    }

    /// <summary>Works on any position within the bounds, and leaves reals alone.</summary>
    public void Apply(Span<double> position, ReadOnlySpan<double> best, ReadOnlySpan<double> lBest, ref RandomStream random)
    {
        if (_counted.Length > 0)
        {
            MoveCounted(position, best, lBest, ref random);
        }

        if (_unordered.Length == 0)
        {
            return;
        }

        Inherit(position, best, lBest, ref random);
        if ((Agree(position, best, _unordered) || Agree(position, lBest, _unordered)) && random.NextDouble() < _mutationChance)
        {
            do
            {
                _mutations.Apply(position, _unordered[random.NextInt(_unordered.Length)], ref random);
            }
            while (random.NextDouble() < FurtherMutationChance);
        }
    }

    /// <summary>Where both bests agree, swinging about that value wastes evaluations, and resting in it hides its neighbors.</summary>
    private void MoveCounted(Span<double> position, ReadOnlySpan<double> best, ReadOnlySpan<double> lBest, ref RandomStream random)
    {
        foreach (var d in _counted)
        {
            if (Agree(best, lBest, [d]) && random.NextDouble() < SettleChance)
            {
                position[d] = best[d];
            }
        }

        var nudged = _counted[random.NextInt(_counted.Length)];
        if (random.NextDouble() < NudgeChance && Agree(position, best, [nudged]) && Agree(best, lBest, [nudged]))
        {
            _mutations.Step(position, nudged, 1, ref random);
        }
    }

    private void Inherit(Span<double> position, ReadOnlySpan<double> best, ReadOnlySpan<double> lBest, ref RandomStream random)
    {
        var draw = random.NextDouble();
        var parent = draw < FollowChance ? lBest : best;
        foreach (var d in _unordered)
        {
            position[d] = parent[d];
        }

        if (draw < 1 - BlendChance)
        {
            return;
        }

        foreach (var d in _labels)
        {
            position[d] = random.NextInt(2) == 0 ? lBest[d] : best[d];
        }

        foreach (var extent in _permutations)
        {
            Reorderings.Adopt(position[extent], lBest[extent], ref random);
        }
    }

    private bool Agree(ReadOnlySpan<double> position, ReadOnlySpan<double> other, ReadOnlySpan<int> dimensions)
    {
        foreach (var d in dimensions)
        {
            var scale = _space.VariableAt(d).Scale;
            if (scale.Decode(position[d]) != scale.Decode(other[d]))
            {
                return false;
            }
        }

        return true;
    }
}
