using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Server.Protocol;

[Alias("pso.neighborhood")]
internal interface INeighborhoodGrain : ISwarmGrain
{
    /// <summary>Takes a <see cref="Briefing"/>, and answers with <see cref="Advice"/>.</summary>
    [Alias("consult")]
    ValueTask<SerializedValue> Consult(CallNumber call, SerializedValue briefing);
}
