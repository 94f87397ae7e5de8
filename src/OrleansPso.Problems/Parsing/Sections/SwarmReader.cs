using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[swarm]</c>. The kinds of topology, inertia and learning factor come from <see cref="PartCatalog"/>.</summary>
internal static class SwarmReader
{
    public static bool IsSizedAtStart(Section? swarm) => swarm?["particles"]?.IsWord("slots") == true;

    public static SwarmOptions Read(Section? swarm) => swarm is null ? new() : new()
    {
        Method = swarm["method"]?.AsKeyword<Method>() ?? Method.Auto,
        Mode = swarm["mode"]?.AsKeyword<SwarmMode>() ?? SwarmMode.Sync,
        Particles = IsSizedAtStart(swarm) ? null : swarm["particles"]?.AsCount(1, SwarmLimits.Particles),
        Topology = ReadPart(swarm["topology"], PartCatalog.Topologies, constant: null),
        Inertia = ReadPart(swarm["inertia"], PartCatalog.Inertias, Inertia.Constant),
        Cognitive = ReadPart(swarm["cognitive"], PartCatalog.CognitiveFactors, LearningFactor.Constant),
        Social = ReadPart(swarm["social"], PartCatalog.SocialFactors, LearningFactor.Constant),
        Boundary = swarm["boundary"]?.AsKeyword<Boundary>(),
        MaxVelocity = swarm["max_velocity"]?.AsNumber(),
        TimeStep = swarm["time_step"]?.AsNumber(),
        Randomness = swarm["randomness"]?.AsKeyword<Randomness>(),
        Initialization = swarm["init"]?.AsKeyword<Initialization>(),
        StartRadius = swarm["start_radius"]?.AsNumber(),
        Flocking = swarm["flocking"]?.AsSection(ProblemKeys.Flocking) is not { } flocking ? null : new()
        {
            Separation = flocking["separation"]?.AsNumber() ?? 0,
            Alignment = flocking["alignment"]?.AsNumber() ?? 0,
            Cohesion = flocking["cohesion"]?.AsNumber() ?? 0,
        },
    };

    private static T AsKeyword<T>(this TomlValue setting)
        where T : struct, Enum =>
        Keyword.Parse<T>((setting.Value is Section table ? table.Allow(["kind"]).Require("kind") : setting).AsOneOf(Keyword.All<T>()))!.Value;

    private static T? ReadPart<T>(TomlValue? setting, IReadOnlyList<PartKind<T>> kinds, Func<double, T>? constant)
        where T : class
    {
        if (setting is null)
        {
            return null;
        }

        if (constant is not null && setting.Value is long or double)
        {
            return setting.Place.Check(() => constant(setting.AsNumber()));
        }

        var names = kinds.Select(kind => kind.Name).ToList();
        var table = setting.Value as Section ?? new Section(setting.Key, setting.Place) { Entries = { ["kind"] = setting } };
        if (table["kind"] is null)
        {
            table.Allow(["kind", .. kinds.SelectMany(kind => kind.Parameters).Select(parameter => parameter.Name).Distinct()]);
        }

        var kind = kinds[names.IndexOf(table.Require("kind", $"; it is one of {Wording.List(names)}").AsOneOf(names, constant is null ? "" : "a number or "))];
        table.Allow(["kind", .. kind.Parameters.Select(parameter => parameter.Name)]);
        return setting.Place.Check(() => kind.Create([.. kind.Parameters.Select(parameter => ReadParameter(table, parameter))]));
    }

    private static double ReadParameter(Section table, PartParameter parameter) =>
        table[parameter.Name] is null && parameter.Default is { } usual ? usual
        : parameter.IsWhole ? table.Require(parameter.Name).AsCount(0, int.MaxValue)
        : table.Require(parameter.Name, $". {parameter.Description}").AsNumber();
}
