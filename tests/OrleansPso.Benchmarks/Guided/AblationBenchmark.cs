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
        command.SetAction(parsed => Run(BbobRuns.From(parsed)));
        return command;
    }

    private static void Run(BbobRuns runs)
    {
        var rows = Enum.GetValues<GuidedParts>()
            .Where(part => part != GuidedParts.All)
            .Select(part => runs.Score(
                part == GuidedParts.None ? "all parts" : $"without {Keyword.Of(part).Replace('-', ' ')}",
                new SwarmOptions { Method = Method.Guided },
                new GuidedMethod(GuidedParts.All & ~part)));
        BbobTables.ByBudget(rows, runs.Budgets);
    }
}
