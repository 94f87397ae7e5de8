using System.Runtime.CompilerServices;
using OrleansPso.Core.Numerics.Lanes;

namespace OrleansPso.Core.Numerics;

/// <summary>
/// Random numbers as a function of (seed, particle, iteration, purpose) and a counter, so that no generator has to be stored or shared.
/// The hash is the output function of SplitMix64 (Steele, Lea and Flood 2014). A mutable struct: pass it by reference.
/// </summary>
internal struct RandomStream
{
    /// <summary>Stands for the particle in draws that belong to the whole swarm.</summary>
    public const int Swarm = -1;

    private const ulong Gamma = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const ulong FractionBits = 0x000FFFFFFFF00000;

    private ulong _counter;

    public RandomStream(long seed, int particle, long iteration, Purpose purpose)
    {
        var lane = ((ulong)(uint)particle << 8) | (byte)purpose;
        _counter = Mix(Mix((ulong)seed + (Gamma * (lane + 1))) + (SecondMultiplier * (ulong)iteration));
    }

    public ulong NextBits() => Mix(_counter += Gamma);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform from <paramref name="min"/> to <paramref name="max"/>, and never outside.</summary>
    public double NextDouble(double min, double max) => Math.Min(min + ((max - min) * NextDouble()), max);

    /// <summary>Uniform from 0 to <paramref name="count"/> − 1.</summary>
    public int NextInt(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            var (first, second) = NextPair();
            var (x, y) = ((2 * first) - 1, (2 * second) - 1);
            var square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    /// <summary>Two numbers in [0, 1), of 32 bits each, from one hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double First, double Second) NextPair()
    {
        PairsFrom<OneLane>(0, out var first, out var second);
        _counter += Gamma;
        return (first.Value, second.Value);
    }

    /// <summary>What <see cref="NextPair"/> would give for each lane in turn, after <paramref name="skipped"/> earlier calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void PairsFrom<T>(int skipped, out T first, out T second)
        where T : struct, ILanes<T>
    {
        var bits = T.Sequence(_counter + (Gamma * (uint)(skipped + 1)), Gamma).XorShift(30).Times(FirstMultiplier).XorShift(27).Times(SecondMultiplier).XorShift(31);

        // 32 bits laid under the exponent of 1.0 give a number in [1, 2) without a conversion, which narrower vectors lack.
        first = (bits.Extract(-12, FractionBits) | T.Of(1)) - T.Of(1);
        second = (bits.Extract(20, FractionBits) | T.Of(1)) - T.Of(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
