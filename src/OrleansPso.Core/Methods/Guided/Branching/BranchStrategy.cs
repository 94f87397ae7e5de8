using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Branching;

/// <summary>Takes the values of the choices and booleans in turn, so that each gets a search of its own.</summary>
internal sealed class BranchStrategy(RunState run, BranchTuning tuning) : Strategy(run)
{
    private readonly int[] _choices = ChoicesOf(run.Setup.Space);

    // How many values have had their turn, or were passed over.
    private long _taken;

    public override bool TakesTurns => true;

    public override bool HasUntriedPlaces => _taken < Values && Values <= tuning.FewValues;

    private long Values => _choices.Sum(ValuesOf);

    /// <summary>The dimensions of the choices and booleans.</summary>
    public static int[] ChoicesOf(SearchSpace space) =>
        Array.FindAll(Layout.Of(space).Labels, d => space.VariableAt(d).Kind != VariableKind.Permutation);

    public override SearchPlan? PlanIfDue() => HasUntriedPlaces ? PlanAmongNext(Values - _taken) : null;

    public override SearchPlan? PlanTurn() => PlanAmongNext(Math.Min(Values, tuning.FewValues));

    public override void Write(BinaryWriter writer) => writer.Write(_taken);

    public override void Read(BinaryReader reader) => _taken = reader.ReadInt64();

    /// <summary>From the best position, with the next value that makes a difference there. Null if none of so many does.</summary>
    private SearchPlan? PlanAmongNext(long values)
    {
        var best = Run.BestPosition;
        var active = Run.Setup.Space.ActiveAt(best);
        for (var left = values; left > 0; left--)
        {
            var branch = BranchAt(_taken % Values);
            _taken++;
            var isActive = active is null || active[branch.Dimension];
            if (isActive && Run.Layout.Snapped(best, branch.Dimension) != branch.Value)
            {
                double[] origin = [.. best];
                origin[branch.Dimension] = branch.Value;
                return Run.PlanAround(new(origin, Run.Extents(), tuning.Radius) { IsTentative = true });
            }
        }

        return null;
    }

    private long ValuesOf(int d) => (long)Run.Layout.Width(d);

    /// <summary>Counts through the values of the first choice, then those of the second, and so on.</summary>
    private Branch BranchAt(long place)
    {
        var k = 0;
        while (place >= ValuesOf(_choices[k]))
        {
            place -= ValuesOf(_choices[k]);
            k++;
        }

        return new(_choices[k], place);
    }

    private readonly record struct Branch(int Dimension, long Value);
}

/// <summary>The tuned constants of branching.</summary>
internal sealed record BranchTuning
{
    /// <summary>Where there are more values than this in all, they only take turns with the other strategies, and none waits for them.</summary>
    public int FewValues { get; init; } = 24;

    /// <summary>The first radius of a branch's search, as a share of the extents.</summary>
    public double Radius { get; init; } = 0.3;
}
