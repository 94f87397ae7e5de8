using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansPso.Core.Numerics.Lanes;

/// <summary>The vector that .NET prefers on this processor: two or four doubles.</summary>
internal readonly struct VectorLanes(Vector<double> value) : ILanes<VectorLanes>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public bool IsClear => Bits == Vector<ulong>.Zero;

    private Vector<ulong> Bits => _value.As<double, ulong>();

    public static VectorLanes operator +(VectorLanes left, VectorLanes right) => new(left._value + right._value);

    public static VectorLanes operator -(VectorLanes left, VectorLanes right) => new(left._value - right._value);

    public static VectorLanes operator *(VectorLanes left, VectorLanes right) => new(left._value * right._value);

    public static VectorLanes operator |(VectorLanes left, VectorLanes right) => new(left._value | right._value);

    public static VectorLanes Of(double value) => new(Vector.Create(value));

    public static VectorLanes Load(ref double values, int first) => new(Vector.LoadUnsafe(ref values, (uint)first));

    public static VectorLanes Sequence(ulong first, ulong step) => With(Vector.CreateSequence(first, step));

    public void Store(ref double values, int first) => _value.StoreUnsafe(ref values, (uint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorLanes Within(VectorLanes limit)
    {
        var below = Vector.ConditionalSelect(Vector.LessThan(_value, limit._value), _value, limit._value);
        return new(Vector.ConditionalSelect(Vector.GreaterThan(below, -limit._value), below, -limit._value));
    }

    public VectorLanes Outside(VectorLanes lower, VectorLanes upper) => new(Vector.LessThan<double>(_value, lower._value) | Vector.GreaterThan<double>(_value, upper._value));

    public VectorLanes XorShift(int count) => With(Bits ^ (Bits >> count));

    public VectorLanes Times(ulong factor) => With(Bits * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorLanes Extract(int shift, ulong mask) => With((shift < 0 ? Bits >> -shift : Bits << shift) & Vector.Create(mask));

    private static VectorLanes With(Vector<ulong> bits) => new(bits.As<ulong, double>());
}
