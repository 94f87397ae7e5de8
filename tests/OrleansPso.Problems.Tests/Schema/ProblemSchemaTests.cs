using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Toml;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ProblemSchemaTests
{
    private static readonly string SchemaPath = Repository.PathOf("docs/problem.schema.json");
    private static readonly Lazy<JsonSchema> Schema = new(() => JsonSchema.FromText(File.ReadAllText(SchemaPath)));
    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static TheoryData<string> Examples =>
    [
        .. Directory.EnumerateFiles(Repository.PathOf("examples"), "*.toml", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path)).Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string, string[]> Tables => new()
    {
        { "", ProblemKeys.Top },
        { "variable", ProblemKeys.Variable },
        { "data", ProblemKeys.Data },
        { "objective", ProblemKeys.Objective },
        { "output", ProblemKeys.Output },
        { "constraint", ProblemKeys.Constraint },
        { "startFile", ProblemKeys.StartFile },
        { "swarm", ProblemKeys.Swarm },
        { "flocking", ProblemKeys.Flocking },
        { "stop", ProblemKeys.Stop },
        { "stall", ProblemKeys.Stall },
    };

    public static bool Accepts(string toml) => Schema.Value.Evaluate(JsonSerializer.SerializeToElement(Plain(TomlReader.Read(toml, "p.toml")))).IsValid;

    [Theory]
    [MemberData(nameof(Tables))]
    public void The_schema_has_the_keys_that_the_reader_takes(string definition, string[] keys)
    {
        var table = definition.Length == 0 ? ReadSchema() : ReadSchema()["definitions"]![definition]!;

        Assert.Equal(keys, table["properties"]!.AsObject().Select(property => property.Key));
    }

    [Fact]
    public void The_schema_has_the_types_and_scales_that_the_reader_takes()
    {
        var variable = ReadSchema()["definitions"]!["variable"]!["properties"]!;

        Assert.Equal(VariableReader.Types.Keys, variable["type"]!["enum"]!.AsArray().GetValues<string>());
        Assert.Equal(ProblemKeys.Scales, variable["scale"]!["enum"]!.AsArray().GetValues<string>());
    }

    [Fact]
    public void The_schema_follows_the_catalog()
    {
        var expected = ReadSchema();
        foreach (var (name, definition) in CatalogDefinitions.All())
        {
            expected["definitions"]![name] = definition;
        }

        if (Environment.GetEnvironmentVariable("PSO_UPDATE_SCHEMA") == "1")
        {
            File.WriteAllText(SchemaPath, expected.ToJsonString(Layout) + "\n");
        }

        Assert.True(JsonNode.DeepEquals(expected, ReadSchema()), "docs/problem.schema.json is out of date. Run this test with PSO_UPDATE_SCHEMA=1.");
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_is_valid(string path) => Assert.True(Accepts(File.ReadAllText(Repository.PathOf(path))));

    [Theory]
    [InlineData(true, "[swarm]\nparticles = 'slots'\ntopology = { kind = 'ring', neighbors = 4 }\ninertia = 0.7\nsocial = 'linear'")]
    [InlineData(true, "timeout = 90\nexit_codes = 'any'\n[stop]\nstall = 5\ntime = '8h'")]
    [InlineData(true, "[variables.v]\ntype = 'boolean'\n[[start]]\nv = true\n[constraints]\nc = { expression = 'x == y', tolerance = 0.1 }")]
    [InlineData(false, "[swarm]\npartciles = 30")]
    [InlineData(false, "[swarm]\ntopology = 'radius'")]
    [InlineData(false, "[swarm]\ntopology = { kind = 'ring', distance = 1 }")]
    [InlineData(false, "[variables.z]\nmin = 0")]
    [InlineData(false, "expression = 'x'")]
    [InlineData(false, "timeout = 'soon'")]
    [InlineData(false, "[constraints]\nc = 'x + y'")]
    [InlineData(false, "[stop]\nevaluations = 0")]
    public void The_schema_and_the_reader_agree(bool isValid, string lines) =>
        Assert.Equal((isValid, isValid), (Accepts(Simulated + lines), Record.Exception(() => Read(Simulated + lines)) is null));

    private static JsonNode ReadSchema() => JsonNode.Parse(File.ReadAllText(SchemaPath))!;

    private static object Plain(object value) => value switch
    {
        Section section => section.Entries.ToDictionary(entry => entry.Key, entry => Plain(entry.Value.Value)),
        List<TomlValue> list => list.ConvertAll(item => Plain(item.Value)),
        _ => value,
    };
}
