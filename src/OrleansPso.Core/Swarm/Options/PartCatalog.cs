using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm.Options;

/// <summary>
/// Every part that a problem file can name; the reader and the JSON Schema follow these lists.
/// A plain number stands for <see cref="Inertia.Constant"/> or <see cref="LearningFactor.Constant"/>.
/// </summary>
internal static class PartCatalog
{
    public static IReadOnlyList<PartKind<Topology>> Topologies { get; } =
    [
        GlobalTopology.Kind,
        RingTopology.Kind,
        NearestTopology.Kind,
        RadiusTopology.Kind,
        RandomTopology.Kind,
        VonNeumannTopology.Kind,
    ];

    public static IReadOnlyList<PartKind<Inertia>> Inertias { get; } = [LinearInertia.Kind, FitnessInertia.Kind, RandomInertia.Kind];

    public static IReadOnlyList<PartKind<LearningFactor>> CognitiveFactors { get; } = [LinearFactor.Kind(start: 2.5, end: 0.5)];

    public static IReadOnlyList<PartKind<LearningFactor>> SocialFactors { get; } = [LinearFactor.Kind(start: 0.5, end: 2.5)];
}
