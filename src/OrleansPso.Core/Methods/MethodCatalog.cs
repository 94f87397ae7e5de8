using OrleansPso.Core.Constraints;
using OrleansPso.Core.Methods.Adaptive;
using OrleansPso.Core.Methods.AdaptiveNeighborhood;
using OrleansPso.Core.Methods.Constriction;
using OrleansPso.Core.Methods.FullyInformed;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Original;
using OrleansPso.Core.Methods.Spso2011;
using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Methods;

/// <summary>Where each method is registered, and where a run gets the one that its settings name.</summary>
internal static class MethodCatalog
{
    /// <summary>
    /// Throws <see cref="ArgumentException"/> with the reason for settings that make no sense; see <see cref="Setting.KeyOf"/>.
    /// In <paramref name="starts"/>, NaN is a value left to be drawn.
    /// A benchmark may give a <paramref name="variant"/> to stand in for the named method.
    /// </summary>
    public static SwarmSetup CreateSetup(
        SearchSpace space,
        SwarmOptions swarm,
        StopOptions stop,
        ResultShape shape,
        long seed,
        IReadOnlyList<double[]>? starts = null,
        IPointConstraints? constraints = null,
        bool cache = true,
        SwarmMethod? variant = null)
    {
        stop.Validate();
        shape.Validate();
        var problem = new SwarmProblem(space, swarm, stop, shape);
        var (method, notice) = Setting.Defined("swarm.method", swarm.Method) == Method.Auto ? AutoMethod.Resolve(problem) : (swarm.Method, null);
        return new(problem, (method, variant ?? Named(method), notice), seed, starts ?? [], constraints, cache);
    }

    private static SwarmMethod Named(Method method) => method switch
    {
        Method.Original => new OriginalMethod(),
        Method.Constriction => new ConstrictionMethod(),
        Method.Adaptive => new AdaptiveMethod(),
        Method.AdaptiveNeighborhood => new AdaptiveNeighborhoodMethod(),
        Method.Spso2011 => new Spso2011Method(),
        Method.FullyInformed => new FullyInformedMethod(),
        Method.Guided => new GuidedMethod(),
        _ => new SwarmMethod(),
    };
}
