using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results.Pareto;

/// <summary>The ranges of the goals along a front, by which goals in any units are compared.</summary>
/// <param name="Ideal">The best of each goal.</param>
/// <param name="Nadir">The worst of each.</param>
internal sealed record GoalBox(double[] Ideal, double[] Nadir) : IWritable
{
    // The hypervolume reaches this far, so that the ends of a front add to it too.
    private const double Reference = 1.1;
    private const int RaysPerGoal = 128;

    private static readonly int[] Primes = [2, 3, 5, 7];

    public static GoalBox Of<T>(DominanceTree<T> front) => new(front.Ideal, front.Nadir);

    public static GoalBox Read(BinaryReader reader) => new(reader.ReadDoubles(), reader.ReadDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Ideal);
        writer.WriteDoubles(Nadir);
    }

    /// <summary>0 at the ideal and 1 at the nadir. A goal without a range is measured by its size. Halves can't overflow.</summary>
    public double Scaled(double value, int goal) =>
        ((value / 2) - (Ideal[goal] / 2)) / ((Nadir[goal] / 2) - (Ideal[goal] / 2) is > 0 and var range ? range : Math.Max(Math.Abs(Ideal[goal]), 1e-300));

    /// <summary>The largest of the scaled goals, each times its weight.</summary>
    public double Chebyshev(ReadOnlySpan<double> goals, double[]? weights = null)
    {
        var largest = double.NegativeInfinity;
        for (var g = 0; g < goals.Length; g++)
        {
            largest = Math.Max(largest, Scaled(goals[g], g) * (weights?[g] ?? 1));
        }

        return largest;
    }

    /// <summary>
    /// The share of the box that a front dominates. Rays go from the reference point to even places on the far faces, and each stands for a
    /// thin pyramid. The front cuts off a length t of it, and so the share t^m of its volume. The work hardly grows with the front.
    /// </summary>
    public double Hypervolume<T>(DominanceTree<T> front, Func<T, double[]> goalsOf)
    {
        var count = Ideal.Length;
        var sum = 0.0;
        var ray = new double[count];
        for (var i = 0; front.Count > 0 && i < count * RaysPerGoal; i++)
        {
            // A Hammersley set on the face.
            var (face, place) = Math.DivRem(i, RaysPerGoal);
            for (var k = 0; k < count; k++)
            {
                ray[(face + k) % count] = k == 0 ? 1 : (k == 1 ? (double)place / RaysPerGoal : RadicalInverse(place, Primes[k - 2])) + (0.5 / RaysPerGoal);
            }

            sum += Math.Pow(Math.Max(0, -NegativeLength(goalsOf(front.Least(NegativeLength)))), count);
        }

        return sum / (count * RaysPerGoal);

        double NegativeLength(double[] goals)
        {
            var length = double.PositiveInfinity;
            for (var g = 0; g < count; g++)
            {
                length = Math.Min(length, (1 - (Scaled(goals[g], g) / Reference)) / ray[g]);
            }

            return -length;
        }
    }

    private static double RadicalInverse(int number, int radix) => number == 0 ? 0 : ((number % radix) + RadicalInverse(number / radix, radix)) / radix;
}
