namespace OrleansPso;

internal sealed class DiscreteMoves
{
    private readonly SearchSpace _space;
    private readonly Mutations _mutations;
    private readonly Range[] _permutations;
    private readonly int[] _labels;
    private readonly int[] _unordered;
    private readonly int[] _counted;
    private readonly bool _hasOrdered;

    public DiscreteMoves(SearchSpace space, Mutations mutations)
    {
        (_space, _mutations) = (space, mutations);
        _permutations = [.. Enumerable.Range(0, space.Variables.Count).Where(v => space.Variables[v] is { Kind: VariableKind.Permutation, Length: > 1 }).Select(space.ExtentOf)];
        _labels = FreeOf(VariableKind.Choice, VariableKind.Boolean);
        _unordered = FreeOf(VariableKind.Choice, VariableKind.Boolean, VariableKind.Permutation);
        _counted = FreeOf(VariableKind.Integer, VariableKind.Stepped);
        _hasOrdered = _unordered.Length < mutations.Free.Length;

        int[] FreeOf(params VariableKind[] kinds) => [.. mutations.Free.Where(d => kinds.Contains(space.VariableAt(d).Kind))];
    }

    public void Apply(Span<double> position, ReadOnlySpan<double> best, ReadOnlySpan<double> guide, ref RandomStream random)
    {
        if (_counted.Length > 0 && random.NextDouble() < 0.1)
        {
            _mutations.Apply(position, _counted[random.NextInt(_counted.Length)], ref random);
        }

        if (_unordered.Length == 0)
        {
            return;
        }

        var draw = random.NextDouble();
        var follow = 0.3;
        var source = draw < follow ? guide : best;
        foreach (var d in _unordered)
        {
            position[d] = source[d];
        }

        if (draw >= follow && draw < follow + 0.4)
        {
            foreach (var d in _labels)
            {
                position[d] = random.NextInt(2) == 0 ? guide[d] : best[d];
            }

            foreach (var extent in _permutations)
            {
                Reorderings.Adopt(position[extent], guide[extent], ref random);
            }
        }

        var share = _hasOrdered ? Math.Clamp(1 * _unordered.Length / _mutations.Free.Length, 0.05, 0.7) : 1;
        if ((Agree(position, best) || Agree(position, guide)) && random.NextDouble() < share)
        {
            do
            {
                _mutations.Apply(position, _unordered[random.NextInt(_unordered.Length)], ref random);
            }
            while (random.NextDouble() < 0.15);
        }
    }

    private bool Agree(ReadOnlySpan<double> position, ReadOnlySpan<double> other)
    {
        foreach (var d in _unordered)
        {
            if (_space.VariableAt(d).Scale.Decode(position[d]) != _space.VariableAt(d).Scale.Decode(other[d]))
            {
                return false;
            }
        }

        return true;
    }
}
