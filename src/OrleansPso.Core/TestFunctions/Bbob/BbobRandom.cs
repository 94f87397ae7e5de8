namespace OrleansPso.Core.TestFunctions.Bbob;

/// <summary>The random numbers from which COCO makes an instance. They must match its own to the bit.</summary>
internal static class BbobRandom
{
    private const long Modulus = int.MaxValue;
    private const int TableSize = 32;
    private const int WarmUp = 8;

    /// <summary>Park and Miller's minimal standard generator behind a Bays–Durham shuffle. Every draw is strictly between 0 and 1.</summary>
    public static double[] Uniform(int count, long seed)
    {
        var state = seed;
        long Next() => state = state * 16807 % Modulus;

        for (var i = 0; i < WarmUp; i++)
        {
            Next();
        }

        var table = new long[TableSize];
        for (var i = TableSize - 1; i >= 0; i--)
        {
            table[i] = Next();
        }

        var draws = new double[count];
        var last = table[0];
        for (var i = 0; i < count; i++)
        {
            var slot = last / 67108865;
            (last, table[slot]) = (table[slot], Next());
            draws[i] = last / (double)Modulus;
        }

        return draws;
    }

    /// <summary>Box and Muller's method, with all radii drawn before all angles.</summary>
    public static double[] Normal(int count, long seed)
    {
        var uniform = Uniform(2 * count, seed);
        return [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(-2 * Math.Log(uniform[i])) * Math.Cos(2 * Math.PI * uniform[count + i]))];
    }

    /// <summary>The numbers below <paramref name="count"/> in random order.</summary>
    public static int[] Shuffled(int count, long seed)
    {
        var keys = Uniform(count, seed);
        return [.. Enumerable.Range(0, count).OrderBy(i => keys[i])];
    }
}
