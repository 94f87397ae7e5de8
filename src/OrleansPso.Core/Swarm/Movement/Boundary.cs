namespace OrleansPso;

/// <summary>What becomes of a coordinate that a step takes outside its bounds.</summary>
public enum Boundary
{
    /// <summary>It stops on the bound, and its velocity becomes 0.</summary>
    Clamp,

    /// <summary>It is mirrored at the bound, and its velocity is reversed.</summary>
    Reflect,

    /// <summary>It comes back in from the other side.</summary>
    Periodic,

    /// <summary>The candidate is dropped unevaluated, for one in which that coordinate is drawn anew and is at rest.</summary>
    Discard,
}
