using System.CommandLine;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Settings;

namespace OrleansPso.Benchmarks;

internal sealed class AblationBenchmark : IBenchmark
{
    public Command CreateCommand()
    {
        var command = BbobRuns.CreateCommand("ablation", "The BBOB score of guided without each of its parts.");
        var particles = new Option<int?>("--particles") { Description = "Instead of the method's own number." };
        var without = new Option<GuidedParts[]>("--without") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => Enum.GetValues<GuidedParts>()[..^1] };
        Array.ForEach<Option>([particles, without], command.Add);
        command.SetAction(parsed => Run(BbobRuns.From(parsed), parsed.GetValue(particles), parsed.GetRequiredValue(without)));
        return command;
    }

    public static string RowName(GuidedParts leftOut) => leftOut == GuidedParts.None ? "all parts" : $"without {Keyword.Of(leftOut).Replace('-', ' ')}";

    private static void Run(BbobRuns runs, int? particles, GuidedParts[] parts)
    {
        var rows = parts
            .Select(part => runs.Score(
                RowName(part),
                new SwarmOptions { Method = Method.Guided, Particles = particles },
                new GuidedMethod(GuidedParts.All & ~part)));
        BbobTables.ByBudget(rows, runs);
    }
}
