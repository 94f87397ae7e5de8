using System.CommandLine;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Benchmarks;

internal sealed class ModelCostBenchmark : IBenchmark
{
    // Rosenbrock's valley keeps the surrogate trusted, which is when it is used most.
    private const int Function = 9;

    private static readonly long[] Marks = [1000, 2000, 5000, 10_000, 20_000];

    public Command CreateCommand()
    {
        var dimensions = new Option<int[]>("--dimensions") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [2, 10, 20, 50, 100] };
        var command = new Command("model-cost", "Processor time that guided takes for each evaluation, over the stretches of one run.") { dimensions };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(dimensions)));
        return command;
    }

    private static void Run(int[] dimensions)
    {
        // Lets the compiler finish before anything is timed.
        Start(10).Continue(Marks[^1]);
        Console.WriteLine($"| dimensions | {string.Join(" | ", Marks.Select(mark => $"to {mark:N0}"))} |");
        Console.WriteLine($"|--:|{string.Concat(Marks.Select(_ => "--:|"))}");
        foreach (var count in dimensions)
        {
            var run = Start(count);
            var stretches = Array.ConvertAll(Marks, mark => MillisecondsEach(run, mark));
            var times = string.Join(" | ", stretches.Select(stretch => $"{stretch:F2} ms"));
            Console.WriteLine($"| {count} | {times} |");
        }
    }

    private static SteppedRun Start(int dimensions)
    {
        var objective = BbobSuite.Create(Function, 1, dimensions);
        var space = new SearchSpace([Variable.Real("x", -5, 5).Array(dimensions)]);
        var setup = MethodCatalog.CreateSetup(space, new SwarmOptions { Method = Method.Guided }, new StopOptions { Evaluations = Marks[^1] }, ResultShape.Minimum, seed: 1);
        return new SteppedRun(setup, point => objective.Evaluate(point));
    }

    private static double MillisecondsEach(SteppedRun run, long mark)
    {
        var (evaluations, time) = (run.Coordinator.Evaluations, Environment.CpuUsage.TotalTime);
        run.Continue(mark);
        var spent = Environment.CpuUsage.TotalTime - time;
        return spent.TotalMilliseconds / (run.Coordinator.Evaluations - evaluations);
    }
}
