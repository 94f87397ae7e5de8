using OrleansPso.Core.Methods.Adaptive;
using OrleansPso.Core.Methods.AdaptiveNeighborhood;
using OrleansPso.Core.Methods.Constriction;
using OrleansPso.Core.Methods.FullyInformed;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Original;
using OrleansPso.Core.Methods.Spso2011;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Swarm;

/// <summary>A named method: default settings, and where it needs them, a move rule and an adaptation. As it stands it is classic PSO.</summary>
internal class SwarmMethod
{
    /// <summary>Whether a move or an adaptation takes long even in a small swarm.</summary>
    public virtual bool IsCostly => false;

    /// <summary>The share of its velocity with which a coordinate turns back at a bound, unless the user sets a boundary rule.</summary>
    public virtual double Rebound => 0;

    public static SwarmMethod Named(Method method) => method switch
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

    /// <summary>The settings in which it differs from classic PSO.</summary>
    public virtual SwarmOptions Defaults(SwarmProblem problem) => new();

    /// <summary>Refuses, through <see cref="Setting"/>, what it can't honour.</summary>
    public virtual void Validate(SwarmProblem problem, SwarmSettings settings)
    {
    }

    public virtual MoveRule CreateRule(SwarmSetup setup) => new StandardRule(setup);

    public virtual Adaptation? CreateAdaptation(SwarmSetup setup) => null;

    /// <summary>Whether the work of an iteration grows with the square of the swarm.</summary>
    public virtual bool ComparesPairs(SwarmSettings settings) => false;
}
