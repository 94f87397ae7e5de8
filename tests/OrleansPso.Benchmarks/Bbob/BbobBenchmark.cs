using System.CommandLine;
using OrleansPso.Core.Settings;

namespace OrleansPso.Benchmarks;

internal sealed class BbobBenchmark : IBenchmark
{
    private static readonly Dictionary<string, Method> Methods = Enum.GetValues<Method>().Where(method => method != Method.Auto).ToDictionary(Keyword.Of);

    private readonly Option<string[]> _methods = new("--methods") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [.. Methods.Keys] };
    private readonly Option<int?> _particles = new("--particles") { Description = "Instead of each method's own number." };
    private readonly Option<bool> _async = new("--async") { Description = "Async mode, with every particle's point under way at once." };
    private readonly Option<bool> _groups = new("--groups") { Description = "Also print the score of each group of functions." };
    private readonly Option<bool> _functions = new("--functions") { Description = "Also print the score of each function." };

    public Command CreateCommand()
    {
        var command = BbobRuns.CreateCommand("bbob", "The share of targets that each method reaches on the BBOB functions, beside the peers.");
        Array.ForEach<Option>([_methods.AcceptOnlyFromAmong([.. Methods.Keys]), _particles, _async, _groups, _functions], command.Add);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var runs = BbobRuns.From(parsed);
        var options = new SwarmOptions { Particles = parsed.GetValue(_particles), Mode = parsed.GetValue(_async) ? SwarmMode.Async : SwarmMode.Sync };
        var ours = parsed.GetRequiredValue(_methods).Select(name => runs.Score($"`{name}`", options with { Method = Methods[name] }));
        var rows = BbobTables.ByBudget(runs.MatchPeers ? ours.Concat(BbobPeers.Read()) : ours, runs);
        foreach (var budget in runs.Budgets)
        {
            if (parsed.GetValue(_groups))
            {
                BbobTables.ByGroup(rows, budget);
            }

            if (parsed.GetValue(_functions))
            {
                BbobTables.ByFunction(rows, budget);
            }
        }
    }
}
