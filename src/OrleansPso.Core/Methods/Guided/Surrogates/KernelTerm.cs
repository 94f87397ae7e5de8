namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The kinds of function that the surrogate is a weighted sum of. Checkpoints hold the weights in this order.</summary>
internal enum KernelTerm
{
    /// <summary>A plane.</summary>
    Slope,

    /// <summary>A bowl of just the search's distribution.</summary>
    Bowl,

    /// <summary>Any quadratic.</summary>
    Quadratic,

    /// <summary>A quadratic without cross terms in the user's own variables.</summary>
    Separable,

    /// <summary>A smooth radial basis function, for whatever a quadratic misses.</summary>
    InverseMultiquadric,

    /// <summary>An offset for each value of a choice or boolean.</summary>
    LabelOffset,

    /// <summary>A slope and a radial term of its own for each such value.</summary>
    LabelInteraction,
}
