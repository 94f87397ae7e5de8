using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>What a CMA-ES search knows between two refits, from which it proposes its particles' moves. Immutable.</summary>
/// <param name="Distribution">Where it searches.</param>
/// <param name="Surrogate">Null until there are enough results.</param>
/// <param name="Best">The best position that it has learned from, if any.</param>
internal sealed record SearchModel(SearchDistribution Distribution, Surrogate? Surrogate, double[]? Best);
