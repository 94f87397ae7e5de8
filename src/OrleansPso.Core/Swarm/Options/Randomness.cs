namespace OrleansPso;

/// <summary>How many random factors a step draws.</summary>
public enum Randomness
{
    /// <summary>A pair for each dimension.</summary>
    PerDimension,

    /// <summary>One pair for all dimensions.</summary>
    PerParticle,
}
