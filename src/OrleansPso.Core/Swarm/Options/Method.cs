namespace OrleansPso;

/// <summary>A named set of swarm settings. Each setting in <see cref="SwarmOptions"/> overrides the method's own.</summary>
public enum Method
{
    /// <summary>The best method for the problem. The choice may improve between releases.</summary>
    Auto,

    /// <summary>20 particles, inertia 0.729844, both learning factors 1.49618, global topology.</summary>
    Classic,

    /// <summary>Kennedy and Eberhart 1995: inertia 1, both learning factors 2, a limited velocity.</summary>
    Original,

    /// <summary>Clerc and Kennedy 2002: a factor derived from the learning factors damps the whole step.</summary>
    Constriction,

    /// <summary>Zhan et al. 2009: inertia and learning factors follow the swarm's spread.</summary>
    Adaptive,

    /// <summary>The rule of MATLAB's <c>particleswarm</c>: neighborhoods grow while the best does not improve.</summary>
    AdaptiveNeighborhood,

    /// <summary>Standard PSO 2011: steps are drawn in a hypersphere, whatever the direction of the axes.</summary>
    Spso2011,

    /// <summary>Mendes et al. 2004: every neighbor attracts, not only the best.</summary>
    FullyInformed,

    /// <summary>For expensive objectives: particles choose their moves with a model of the points seen so far.</summary>
    Guided,
}
