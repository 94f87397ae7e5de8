using OrleansPso.Core.Space;
using OrleansPso.Execution.Formulas;
using OrleansPso.Problems.Model;

namespace OrleansPso.Web.Views.Charts;

/// <summary>The objective on a grid over the two columns that vary.</summary>
/// <param name="Columns">The two columns.</param>
/// <param name="Ticks">The grid's values in each.</param>
/// <param name="Values">Row by row, with the first column changing fastest.</param>
/// <param name="Excesses">For each value, the worst of the inequalities, which is above 0 where one is broken. Empty without any.</param>
internal sealed record Landscape(int[] Columns, byte[][] Ticks, byte[] Values, byte[] Excesses)
{
    private const int Size = 64;
    private const int MostDataBytes = 100_000;

    /// <summary>Null unless the objective is a function or an expression of two ordered variables: a picture never launches a command.</summary>
    public static Landscape? Of(Problem problem)
    {
        var space = problem.Space;
        int[] columns = [.. Diversity.VaryingColumns(space)];
        if (!problem.Objective.IsCheap || space.Dimensions > Visit.MostColumns || columns.Length != 2 || !columns.All(column => space.VariableAt(column).IsOrdered))
        {
            return null;
        }

        // Every point of the grid goes through all the data.
        if (problem.Source.Files.Sum(file => (long)file.Content.Length) > MostDataBytes)
        {
            return null;
        }

        var objective = new CheapObjective(problem);
        var ticks = Array.ConvertAll(columns, column => TicksOf(space.VariableAt(column).Scale));
        var point = new double[space.Dimensions];
        space.Decode(space.Lower, point);

        // No grid meets an equality, so it would only shade everything.
        var inequalities = problem.Constraints.All.Where(constraint => constraint is { IsEquality: false, NeedsOutputs: false }).ToList();
        var (values, excesses) = (new List<double>(), new List<double>());
        foreach (var (x, y) in ticks[1].SelectMany(y => ticks[0].Select(x => (x, y))))
        {
            (point[columns[0]], point[columns[1]]) = (x, y);
            values.Add(objective.Compute(point).Value);
            if (inequalities.Count > 0)
            {
                excesses.Add(inequalities.Max(constraint => constraint.Excess(point, default)));
            }
        }

        return new(columns, Array.ConvertAll(ticks, Packed.Doubles), Packed.Doubles(values), Packed.Doubles(excesses));
    }

    private static double[] TicksOf(Scale scale) =>
        [.. Enumerable.Range(0, Size).Select(i => scale.Decode(double.Lerp(scale.Lower, scale.Upper, i / (Size - 1.0)))).Distinct()];
}
