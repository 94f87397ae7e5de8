using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>A named method: default settings, and where it needs them, a move rule, an adaptation or neighborhoods of its own. As it stands it is classic PSO.</summary>
internal class SwarmMethod
{
    /// <summary>The share of its velocity with which a coordinate turns back at a bound, unless the user sets a boundary rule.</summary>
    public virtual double Rebound => 0;

    /// <summary>Whether each of its neighborhoods makes a search with a model of its own.</summary>
    public virtual bool MakesSearches(SwarmProblem problem) => false;

    /// <summary>The settings in which it differs from classic PSO.</summary>
    public virtual SwarmOptions Defaults(SwarmProblem problem) => new();

    /// <summary>Refuses, through <see cref="Setting"/>, what it can't honour.</summary>
    public virtual void Validate(SwarmProblem problem, SwarmSettings settings)
    {
    }

    public virtual MoveRule CreateRule(SwarmSetup setup) => new StandardRule(setup);

    public virtual Adaptation? CreateAdaptation(SwarmSetup setup) => null;

    public virtual Allocator CreateAllocator(SwarmSetup setup, ParticleTable particles) => new BlockAllocator(setup, particles);

    /// <summary>Makes a neighborhood from a snapshot that the method's allocation has kept.</summary>
    public virtual Neighborhood OpenNeighborhood(SwarmSetup setup, int number, Snapshot origin) => new TopologyNeighborhood(setup, number, origin);

    /// <summary>What the user should know about the settings that they gave.</summary>
    public virtual string? NoticeFor(SwarmProblem problem) => null;

    /// <summary>Whether the work of an iteration grows with the square of the swarm.</summary>
    public virtual bool ComparesPairs(SwarmSettings settings) => false;
}
