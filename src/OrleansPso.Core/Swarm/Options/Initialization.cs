namespace OrleansPso;

/// <summary>How the first positions are drawn.</summary>
public enum Initialization
{
    /// <summary>Independently and evenly between the bounds.</summary>
    Uniform,

    /// <summary>Each range is cut into as many strata as there are particles, and each stratum gets one.</summary>
    LatinHypercube,
}
