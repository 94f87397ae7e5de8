using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Swarm;

/// <summary>Hears how particles have fared, and tells each of its members where to head next.</summary>
internal abstract class Neighborhood
{
    /// <summary>Takes in the news. If the briefing is complete, also fills in the advice, which is empty.</summary>
    public abstract void Consult(Briefing briefing, Advice advice);

    /// <summary>A <see cref="Briefing.Origin"/> from which the neighborhood can be made again.</summary>
    public abstract Snapshot Save();
}
