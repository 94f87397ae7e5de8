using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Space;

/// <summary>
/// The variables of a problem, laid out as scalars. A <em>point</em> holds the values that the objective sees;
/// a <em>position</em> holds the coordinates in which particles move. Immutable and thread-safe.
/// </summary>
internal sealed class SearchSpace
{
    private readonly Variable[] _variables;
    private readonly int[] _offsets;
    private readonly int[] _owners;
    private readonly Variable[] _scalars;

    public SearchSpace(IReadOnlyList<Variable> variables)
    {
        Validate(variables);
        _variables = [.. variables];
        _owners = [.. variables.SelectMany((variable, v) => Enumerable.Repeat(v, variable.Length))];
        _offsets = new int[variables.Count];
        for (var i = 1; i < _offsets.Length; i++)
        {
            _offsets[i] = _offsets[i - 1] + variables[i - 1].Length;
        }

        _scalars = [.. variables.SelectMany(variable => Enumerable.Range(0, variable.Length).Select(variable.ElementAt))];
        Lower = Array.ConvertAll(_scalars, scalar => scalar.Scale.Lower);
        Upper = Array.ConvertAll(_scalars, scalar => scalar.Scale.Upper);
        Conditions = variables.Any(variable => variable.Condition is not null) ? new(variables.Zip(_offsets).Where(each => each.First.Condition is not null)) : null;
        IsPlain = Conditions is null && _scalars.All(scalar => scalar.Scale is LinearScale);
        Cardinality = variables.Aggregate(1.0, (product, variable) => product * CardinalityOf(variable));
    }

    public IReadOnlyList<Variable> Variables => _variables;

    /// <summary>The number of scalars in a point or a position.</summary>
    public int Dimensions => _owners.Length;

    /// <summary>The bounds of positions. A uniform draw between them is a uniform draw of every kind of variable.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Whether every position is its own point: all variables are linear reals or fixed.</summary>
    public bool IsPlain { get; }

    /// <summary>Null if every variable always matters.</summary>
    public Conditions? Conditions { get; }

    /// <summary>The number of distinct points, which may be infinite. With conditions there are fewer.</summary>
    public double Cardinality { get; }

    /// <summary>Where a variable's scalars begin.</summary>
    public int OffsetOf(int variable) => _offsets[variable];

    /// <summary>The kind and bounds of one scalar.</summary>
    public Variable VariableAt(int dimension) => _scalars[dimension];

    /// <summary>All the scalars of the variable that a scalar belongs to.</summary>
    public Range ExtentAt(int dimension) => ExtentOf(_owners[dimension]);

    /// <summary>Every finite position gives a valid point.</summary>
    public void Decode(ReadOnlySpan<double> position, Span<double> point)
    {
        DecodeAsActive(position, point);
        Conditions?.ResetInactive(point);
    }

    /// <summary>Decodes as if every condition held.</summary>
    public void DecodeAsActive(ReadOnlySpan<double> position, Span<double> point)
    {
        for (var v = 0; v < _variables.Length; v++)
        {
            Decode(_variables[v], _offsets[v], position, point);
        }
    }

    /// <summary>Brings the conditional variables up to date after a change to one scalar of a point.</summary>
    public void DecodeConditional(ReadOnlySpan<double> position, Span<double> point)
    {
        if (Conditions is null)
        {
            return;
        }

        foreach (var (variable, offset) in Conditions.Variables)
        {
            Decode(variable, offset, position, point);
        }

        Conditions.ResetInactive(point);
    }

    /// <summary>For each scalar, whether it matters at a position. Null if all always do.</summary>
    public bool[]? ActiveAt(double[] position)
    {
        if (Conditions is null)
        {
            return null;
        }

        var point = new double[Dimensions];
        DecodeAsActive(position, point);
        return Array.ConvertAll(Conditions.Masked(point), value => !double.IsNaN(value));
    }

    /// <summary>Turns the coordinates of each permutation into its entries, which leaves the point as it is.</summary>
    public void RankPermutations(Span<double> position)
    {
        for (var v = 0; v < _variables.Length; v++)
        {
            if (_variables[v].Kind == VariableKind.Permutation)
            {
                Ranks.Of(position[ExtentOf(v)], position[ExtentOf(v)]);
            }
        }
    }

    /// <summary>Draws every coordinate afresh.</summary>
    public void Draw(Span<double> position, ref RandomStream random)
    {
        for (var d = 0; d < position.Length; d++)
        {
            position[d] = random.NextDouble(Lower[d], Upper[d]);
        }
    }

    private static double CardinalityOf(Variable variable) =>
        variable.Kind == VariableKind.Permutation
            ? Enumerable.Range(1, variable.Length).Aggregate(1.0, (product, factor) => product * factor)
            : Enumerable.Range(0, variable.Length).Aggregate(1.0, (product, i) => product * variable.ElementAt(i).Scale.Count);

    private void Decode(Variable variable, int offset, ReadOnlySpan<double> position, Span<double> point)
    {
        if (variable.Kind == VariableKind.Permutation)
        {
            Ranks.Of(position.Slice(offset, variable.Length), point.Slice(offset, variable.Length));
            return;
        }

        for (var d = offset; d < offset + variable.Length; d++)
        {
            point[d] = _scalars[d].Scale.Decode(position[d]);
        }
    }

    private Range ExtentOf(int variable) => _offsets[variable]..(_offsets[variable] + _variables[variable].Length);

    private static void Validate(IReadOnlyList<Variable> variables)
    {
        if (variables.Count == 0)
        {
            throw new ArgumentException("A problem needs at least one variable.");
        }

        if (variables.CountBy(variable => variable.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"Variable '{repeated}' is declared more than once.");
        }

        var dimensions = variables.Sum(variable => (long)variable.Length);
        if (dimensions > SpaceLimits.Dimensions)
        {
            throw new ArgumentException($"The variables may hold at most {SpaceLimits.Dimensions} values in all, but hold {dimensions}.");
        }
    }
}
