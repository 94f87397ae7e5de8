using System.Reflection;

namespace OrleansPso.Cli.Tests;

public sealed class LayerTests
{
    private static readonly string[] Layers =
        ["pso", "OrleansPso.Web", "OrleansPso.Server", "OrleansPso.Client", "OrleansPso.Storage", "OrleansPso.Execution", "OrleansPso.Problems", "OrleansPso.Core"];

    [Fact]
    public void Dependencies_point_down_only()
    {
        Assert.Equal(Layers.Length, Directory.GetDirectories(Repository.PathOf("src")).Length);
        for (var layer = 0; layer < Layers.Length; layer++)
        {
            Assert.Empty(ReferencesOf(Layers[layer]).Intersect(Layers[..layer]));
        }
    }

    [Theory]
    [InlineData("OrleansPso.Storage")]
    [InlineData("OrleansPso.Execution")]
    [InlineData("OrleansPso.Problems")]
    [InlineData("OrleansPso.Core")]
    public void The_lower_layers_know_nothing_of_Orleans(string layer) =>
        Assert.DoesNotContain(ReferencesOf(layer), name => name.StartsWith("Orleans.", StringComparison.Ordinal));

    private static IEnumerable<string> ReferencesOf(string assembly) => Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);
}
