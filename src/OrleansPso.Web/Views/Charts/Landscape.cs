using OrleansPso.Problems;

namespace OrleansPso.Web;

/// <summary>The objective on a grid over the two columns that vary.</summary>
/// <param name="Columns">The two columns.</param>
/// <param name="Ticks">The grid's values in each.</param>
/// <param name="Values">Row by row, with the first column changing fastest.</param>
/// <param name="States">For each value, <c>i</c> where a constraint is broken.</param>
internal sealed record Landscape(int[] Columns, byte[][] Ticks, byte[] Values, string States)
{
    private const int Size = 64;

    /// <summary>Null unless the objective is a function or an expression of two ordered variables: a picture never launches a command.</summary>
    public static Landscape? Of(Problem problem)
    {
        var space = problem.Space;
        int[] columns = [.. Diversity.VaryingColumns(space)];
        if (!problem.Objective.IsCheap || space.Dimensions > Visit.MostColumns || columns.Length != 2 || !columns.All(column => IsOrdered(space.VariableAt(column))))
        {
            return null;
        }

        var objective = problem.Objective.Function is { } name ? BuiltInFunctions.Create(name, space.Dimensions) : null;
        var ticks = Array.ConvertAll(columns, column => TicksOf(space.VariableAt(column).Scale));
        var point = new double[space.Dimensions];
        space.Decode(space.Lower, point);

        var (values, states) = (new List<double>(), new List<char>());
        foreach (var (x, y) in ticks[1].SelectMany(y => ticks[0].Select(x => (x, y))))
        {
            (point[columns[0]], point[columns[1]]) = (x, y);
            var value = objective?.Evaluate(point) ?? problem.Objective.Expression!.Evaluate(point);
            values.Add(double.IsFinite(value) ? value : double.NaN);

            // No grid meets an equality, so it would only shade everything.
            states.Add(problem.Constraints.All.Any(constraint => constraint is { IsEquality: false, NeedsOutputs: false } && constraint.Excess(point, default) > 0) ? 'i' : 'o');
        }

        return new(columns, Array.ConvertAll(ticks, Packed.Doubles), Packed.Doubles(values), string.Concat(states));
    }

    private static bool IsOrdered(Variable variable) => variable.Kind is VariableKind.Real or VariableKind.Log or VariableKind.Stepped or VariableKind.Integer;

    private static double[] TicksOf(Scale scale) =>
        [.. Enumerable.Range(0, Size).Select(i => scale.Decode(double.Lerp(scale.Lower, scale.Upper, i / (Size - 1.0)))).Distinct()];
}
