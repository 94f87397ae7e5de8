namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>The settings in which the surrogates of two kinds of search differ.</summary>
/// <param name="Weights">Those of the first fit.</param>
/// <param name="CentralNoise">A quadratic errs more the further out a site is, so a site's noise grows with its remoteness plus this,</param>
/// <param name="NoisePower">raised to this power.</param>
/// <param name="LeastQuadraticShare">The weight that the quadratic term keeps, as a share of the roughest term's.</param>
/// <param name="PowerPenalty">What a Box-Cox power must add to the log-likelihood, for each dimension and each unit that it is away from 1.</param>
internal sealed record SurrogateStyle(KernelWeights Weights, double CentralNoise, double NoisePower, double LeastQuadraticShare, double PowerPenalty)
{
    /// <summary>Whether it averages out noise. The results at one point then make one site.</summary>
    public bool Smooths { get; private init; }

    /// <summary>Whether it may raise the values to a power first, a Box-Cox transform.</summary>
    public bool TransformsValues { get; init; } = true;

    /// <summary>Whether a further surrogate learns where evaluations fail.</summary>
    public bool ModelsFailures { get; init; } = true;

    /// <summary>To rank positions all over a distribution.</summary>
    public static SurrogateStyle Broad { get; } = new(new([1, 1, 0.1, 0.1, 0.1, 0.1, 0.01], 1e-3), 0.3, 2, 0.01, 0);

    /// <summary>To average out noise, which is the same everywhere, over as many results as lie within reach.</summary>
    public static SurrogateStyle Smoothing { get; } = new(new([1, 1, 0.1, 0.1, 0.3, 0.1, 0.01], 0.03), 0, 0, 0.01, 0) { Smooths = true, TransformsValues = false };

    /// <summary>To give the slope and curvature at a centre, which a transform that keeps changing would blur.</summary>
    public static SurrogateStyle Central { get; } = new(new([1, 1, 0.003, 0.1, 0.004, 0.1, 0.01], 1e-4), 0.08, 3, 0.2, 1.2);
}
