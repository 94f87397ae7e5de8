using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Constraints;

/// <summary>Moves a position to a nearby one that meets the constraints over variables. It measures only them, so it costs no evaluation.</summary>
internal sealed class Repair(SearchSpace space, IPointConstraints constraints, Mutations mutations)
{
    // A projection measures the constraints once for each dimension that it moves.
    private const int MostProjected = 1000;

    // The search through discrete values gives up after this many changes in a row that don't help, and at the latest after this many in all.
    private const int FruitlessChanges = 100;
    private const int MostChanges = 5000;

    // Each of these changes costs a whole projection.
    private const int ChangesWithReals = 8;

    private const int Halvings = 8;

    /// <summary>
    /// Repairs a position and its point in place, and returns the violation that is left. <paramref name="anchor"/> is a position
    /// to fall back toward, and <paramref name="start"/> holds values that must stay; either may be empty.
    /// </summary>
    public double Apply(Span<double> position, Span<double> point, ReadOnlySpan<double> anchor, ReadOnlySpan<double> start, ref RandomStream random)
    {
        if (constraints.ViolationAt(point) == 0)
        {
            return 0;
        }

        var candidate = new Candidate(space, constraints, position.ToArray(), point.ToArray());
        candidate.Measure();
        var (reals, ordered, discrete) = Movable(start, ref random);

        // Reals go first: they can meet a constraint exactly, and the discrete values that the particle wanted to try stay.
        Projection.Apply(candidate, reals);
        if (ordered.Length > reals.Length)
        {
            Projection.Apply(candidate, ordered);
            Projection.Apply(candidate, reals);
        }

        if (discrete.Length > 0)
        {
            Search(candidate, discrete, ref random);
            Projection.Apply(candidate, reals);
            SearchWithReals(candidate, discrete, reals, ref random);
        }

        if (!anchor.IsEmpty)
        {
            Retreat(candidate, ordered, anchor);
        }

        candidate.Position.CopyTo(position);
        candidate.Point.CopyTo(point);
        return candidate.Violation;
    }

    /// <summary>For constraints without a useful slope: halves the distance to the anchor until they are met.</summary>
    private static void Retreat(Candidate candidate, int[] dimensions, ReadOnlySpan<double> anchor)
    {
        var trial = candidate.Clone();
        for (var i = 0; i < Halvings && !trial.IsFeasible; i++)
        {
            foreach (var d in dimensions)
            {
                trial.Set(d, (trial.Position[d] + anchor[d]) / 2);
            }

            trial.Measure();
        }

        if (trial.IsFeasible)
        {
            candidate.CopyFrom(trial);
        }
    }

    private (int[] Reals, int[] Ordered, int[] Discrete) Movable(ReadOnlySpan<double> start, ref RandomStream random)
    {
        var (reals, ordered, discrete) = (new List<int>(), new List<int>(), new List<int>());
        foreach (var d in mutations.Free)
        {
            if (!start.IsEmpty && !double.IsNaN(start[d]))
            {
                continue;
            }

            var variable = space.VariableAt(d);
            if (variable.Step > 0)
            {
                discrete.Add(d);
            }

            if (variable.IsOrdered && random.NextInt(mutations.Free.Length) < MostProjected)
            {
                ordered.Add(d);
                if (variable.Step == 0)
                {
                    reals.Add(d);
                }
            }
        }

        return ([.. reals], [.. ordered], [.. discrete]);
    }

    /// <summary>Tries small changes, now and then two at once, and keeps those that lower the violation.</summary>
    private void Search(Candidate candidate, int[] dimensions, ref RandomStream random)
    {
        var trial = candidate.Clone();
        var patience = FruitlessChanges + (2 * dimensions.Length);
        for (int tries = 0, fruitless = 0; tries < MostChanges && fruitless < patience && !candidate.IsFeasible; tries++)
        {
            // Single changes come first, so that the repair is no larger than it must be.
            for (var changes = fruitless > patience / 2 ? 2 : 1; changes > 0; changes--)
            {
                Mutate(trial, dimensions, ref random);
            }

            trial.Measure();
            fruitless = candidate.Adopt(trial) ? 0 : fruitless + 1;
            trial.CopyFrom(candidate);
        }
    }

    /// <summary>A discrete change may help only once the reals have followed it.</summary>
    private void SearchWithReals(Candidate candidate, int[] discrete, int[] reals, ref RandomStream random)
    {
        for (var tries = 0; tries < ChangesWithReals && reals.Length > 0 && !candidate.IsFeasible; tries++)
        {
            var trial = candidate.Clone();
            Mutate(trial, discrete, ref random);
            trial.Measure();
            Projection.Apply(trial, reals);
            candidate.Adopt(trial);
        }
    }

    private void Mutate(Candidate trial, int[] dimensions, ref RandomStream random)
    {
        var changed = mutations.Apply(trial.Position, dimensions[random.NextInt(dimensions.Length)], ref random);
        for (var d = changed.Start.Value; d < changed.End.Value; d++)
        {
            trial.Set(d, trial.Position[d]);
        }
    }
}
