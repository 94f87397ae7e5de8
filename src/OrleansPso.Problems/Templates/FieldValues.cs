using System.Globalization;
using System.Text.Json;
using OrleansPso.Problems.Expressions;

namespace OrleansPso.Problems.Templates;

/// <summary>All that the placeholders of one evaluation are filled from.</summary>
/// <param name="Point">The variables.</param>
/// <param name="Seed">For a program that draws random numbers.</param>
/// <param name="Slot">A number that no other evaluation on this silo has at the same time.</param>
/// <param name="Cores">How many slots it takes.</param>
internal sealed record FieldValues(double[] Point, int Seed = 1, int Slot = 0, int Cores = 1)
{
    public const string Prefix = "pso.";

    /// <summary>The names that only a placeholder has. To its formula they are outputs.</summary>
    public static IReadOnlyList<KnownOutput> OwnNames { get; } = [new(Prefix + "seed"), new(Prefix + "slot"), new(Prefix + "cores")];

    public JsonElement Own => JsonSerializer.SerializeToElement(new { pso = new { seed = Seed, slot = Slot, cores = Cores } });

    /// <summary>The same for the environment.</summary>
    public Dictionary<string, string> ToEnvironment() => new()
    {
        ["PSO_SEED"] = Seed.ToString(CultureInfo.InvariantCulture),
        ["PSO_SLOT"] = Slot.ToString(CultureInfo.InvariantCulture),
        ["PSO_CORES"] = Cores.ToString(CultureInfo.InvariantCulture),
    };
}
