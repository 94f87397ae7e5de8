using System.Runtime.CompilerServices;

namespace OrleansPso.Core.Numerics.Lanes;

/// <summary>A single double, for where a vector is too wide or the processor has none.</summary>
internal readonly record struct OneLane(double Value) : ILanes<OneLane>
{
    public static int Count => 1;

    public bool IsClear => Bits == 0;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(Value);

    public static OneLane operator +(OneLane left, OneLane right) => new(left.Value + right.Value);

    public static OneLane operator -(OneLane left, OneLane right) => new(left.Value - right.Value);

    public static OneLane operator *(OneLane left, OneLane right) => new(left.Value * right.Value);

    public static OneLane operator |(OneLane left, OneLane right) => With(left.Bits | right.Bits);

    public static OneLane Of(double value) => new(value);

    public static OneLane Load(ref double values, int first) => new(Unsafe.Add(ref values, first));

    public static OneLane Sequence(ulong first, ulong step) => With(first);

    public void Store(ref double values, int first) => Unsafe.Add(ref values, first) = Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OneLane Within(OneLane limit)
    {
        var below = Value < limit.Value ? Value : limit.Value;
        return new(below > -limit.Value ? below : -limit.Value);
    }

    public OneLane Outside(OneLane lower, OneLane upper) => new(Value < lower.Value || Value > upper.Value ? 1 : 0);

    public OneLane XorShift(int count) => With(Bits ^ (Bits >> count));

    public OneLane Times(ulong factor) => With(Bits * factor);

    public OneLane Extract(int shift, ulong mask) => With((shift < 0 ? Bits >> -shift : Bits << shift) & mask);

    private static OneLane With(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));
}
