using System.CommandLine;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Benchmarks;

internal sealed class AblationBenchmark : IBenchmark
{
    public Command CreateCommand()
    {
        string[] names = [.. Ablation.All.Select(ablation => ablation.Name)];
        var command = BbobRuns.CreateCommand("ablation", "The BBOB score of guided without each row of its table of searches, and without some other parts.");
        var particles = new Option<int?>("--particles") { Description = "Instead of the method's own number." };
        var without = new Option<string[]>("--without") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => names };
        without.AcceptOnlyFromAmong(names);
        Array.ForEach<Option>([particles, without], command.Add);
        command.SetAction(parsed => Run(BbobRuns.From(parsed), parsed.GetValue(particles), parsed.GetRequiredValue(without)));
        return command;
    }

    private static void Run(BbobRuns runs, int? particles, string[] names)
    {
        var options = new SwarmOptions { Method = Method.Guided, Particles = particles };
        var space = new SearchSpace([Variable.Real("x", -5, 5).Array(runs.Dimensions)]);
        var whole = runs.Score(Ablation.None.Title, options, Ablation.None.Method);
        BbobTables.ByBudget(names.Select(Ablation.Named).Select(Score).Prepend(whole), runs);

        BbobScores Score(Ablation ablation) => ablation.Row?.Applies(ResultShape.Minimum, space) == false
            ? whole with { Name = $"{ablation.Title}, which BBOB never opens" }
            : runs.Score(ablation.Title, options, ablation.Method);
    }
}
