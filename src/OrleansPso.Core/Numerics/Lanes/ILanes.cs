namespace OrleansPso.Core.Numerics.Lanes;

/// <summary>
/// As many doubles as one instruction takes, so that a formula is written once for every width. .NET keeps its own such interface internal.
/// Each operation gives the same bits in every width and on every processor.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Whether no lane has a bit set.</summary>
    bool IsClear { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T Of(double value);

    /// <summary>It checks no bounds, and neither does <see cref="Store"/>.</summary>
    static abstract T Load(ref double values, int first);

    /// <summary>Lanes whose bits are the whole numbers <paramref name="first"/>, <paramref name="first"/> + <paramref name="step"/>, and so on.</summary>
    static abstract T Sequence(ulong first, ulong step);

    void Store(ref double values, int first);

    /// <summary>Cut to ±<paramref name="limit"/>, with NaN as the limit. By selects, since the fast minimum treats NaN and ±0 differently on each processor.</summary>
    T Within(T limit);

    /// <summary>Has bits set in just those lanes that are below or above their bounds.</summary>
    T Outside(T lower, T upper);

    /// <summary>bits ^ (bits >> count).</summary>
    T XorShift(int count);

    /// <summary>The bits as a whole number, multiplied.</summary>
    T Times(ulong factor);

    /// <summary>The bits shifted to the left, or to the right for a negative count, and then masked.</summary>
    T Extract(int shift, ulong mask);
}
