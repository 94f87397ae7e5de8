using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrleansPso.Core.Numerics.Lanes;

/// <summary>AVX-512, which .NET uses only when asked for it by name.</summary>
internal readonly struct EightLanes(Vector512<double> value) : ILanes<EightLanes>
{
    private readonly Vector512<double> _value = value;

    public static int Count => Vector512<double>.Count;

    public bool IsClear => Bits == Vector512<ulong>.Zero;

    private Vector512<ulong> Bits => _value.As<double, ulong>();

    public static EightLanes operator +(EightLanes left, EightLanes right) => new(left._value + right._value);

    public static EightLanes operator -(EightLanes left, EightLanes right) => new(left._value - right._value);

    public static EightLanes operator *(EightLanes left, EightLanes right) => new(left._value * right._value);

    public static EightLanes operator |(EightLanes left, EightLanes right) => new(left._value | right._value);

    public static EightLanes Of(double value) => new(Vector512.Create(value));

    public static EightLanes Load(ref double values, int first) => new(Vector512.LoadUnsafe(ref values, (uint)first));

    public static EightLanes Sequence(ulong first, ulong step) => With(Vector512.CreateSequence(first, step));

    public void Store(ref double values, int first) => _value.StoreUnsafe(ref values, (uint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EightLanes Within(EightLanes limit)
    {
        var below = Vector512.ConditionalSelect(Vector512.LessThan(_value, limit._value), _value, limit._value);
        return new(Vector512.ConditionalSelect(Vector512.GreaterThan(below, -limit._value), below, -limit._value));
    }

    public EightLanes Outside(EightLanes lower, EightLanes upper) => new(Vector512.LessThan<double>(_value, lower._value) | Vector512.GreaterThan<double>(_value, upper._value));

    public EightLanes XorShift(int count) => With(Bits ^ (Bits >> count));

    public EightLanes Times(ulong factor) => With(Bits * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EightLanes Extract(int shift, ulong mask) => With((shift < 0 ? Bits >> -shift : Bits << shift) & Vector512.Create(mask));

    private static EightLanes With(Vector512<ulong> bits) => new(bits.As<ulong, double>());
}
