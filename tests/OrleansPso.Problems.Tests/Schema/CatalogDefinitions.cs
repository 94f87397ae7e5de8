using System.Text.Json.Nodes;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.TestFunctions;

namespace OrleansPso.Problems.Tests;

/// <summary>The definitions of docs/problem.schema.json that follow from Core's catalog and keywords.</summary>
internal static class CatalogDefinitions
{
    public static Dictionary<string, JsonNode> All() => new()
    {
        ["goal"] = Words(Keyword.All<Goal>()),
        ["function"] = AnyOf([Words(BuiltInFunctions.Names), new JsonObject { ["type"] = "string", ["pattern"] = "^bbob:[0-9]+:[0-9]+$" }]),
        ["method"] = Words(Keyword.All<Method>()),
        ["mode"] = Words(Keyword.All<SwarmMode>()),
        ["boundary"] = Words(Keyword.All<Boundary>()),
        ["randomness"] = Words(Keyword.All<Randomness>()),
        ["init"] = Words(Keyword.All<Initialization>()),
        ["topology"] = AnyOf(Forms(PartCatalog.Topologies)),
        ["inertia"] = AnyOf([Number(), .. Forms(PartCatalog.Inertias)]),
        ["cognitive"] = AnyOf([Number(), .. Forms(PartCatalog.CognitiveFactors)]),
        ["social"] = AnyOf([Number(), .. Forms(PartCatalog.SocialFactors)]),
    };

    private static JsonObject Number() => new() { ["type"] = "number" };

    private static JsonObject AnyOf(JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Words(IEnumerable<string> words) => new() { ["enum"] = Array(words) };

    private static JsonArray Array(IEnumerable<string> words) => new([.. words.Select(word => JsonValue.Create(word))]);

    private static IEnumerable<string> Required<T>(PartKind<T> kind) =>
        kind.Parameters.Where(parameter => parameter.Default is null).Select(parameter => parameter.Name);

    // A kind may be named alone if all its parameters have defaults.
    private static JsonNode[] Forms<T>(IReadOnlyList<PartKind<T>> kinds) =>
        [Words(kinds.Where(kind => !Required(kind).Any()).Select(kind => kind.Name)), .. kinds.Select(Table)];

    private static JsonObject Table<T>(PartKind<T> kind)
    {
        var properties = new JsonObject { ["kind"] = new JsonObject { ["const"] = kind.Name } };
        foreach (var parameter in kind.Parameters)
        {
            var schema = new JsonObject { ["description"] = parameter.Description, ["type"] = parameter.IsWhole ? "integer" : "number" };
            if (parameter.Default is { } usual)
            {
                schema["default"] = usual;
            }

            properties[parameter.Name] = schema;
        }

        return new()
        {
            ["description"] = kind.Description,
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Array(["kind", .. Required(kind)]),
            ["additionalProperties"] = false,
        };
    }
}
