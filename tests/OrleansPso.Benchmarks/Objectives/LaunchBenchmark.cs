using System.CommandLine;
using System.Diagnostics;
using OrleansPso.Problems.Execution;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>What an evaluation costs on top of the objective's own work.</summary>
internal sealed class LaunchBenchmark : IBenchmark
{
    private const string Echo = "command = ['echo', '{{x}}']";

    public Command CreateCommand()
    {
        var command = new Command("launch", "The cost of one evaluation of each kind of objective, beside a bare process start.");
        command.SetAction(_ =>
        {
            Console.WriteLine("| objective | slots | µs elapsed for each evaluation | µs of this process's CPU |\n|---|---|---|---|");
            Measure("a bare `Process.Start` of `echo`", slots: 1, count: 500, _ => StartBare());
            Measure("`command`: `echo`", Echo, slots: 1, count: 500);
            Measure("`command`: `echo`", Echo, slots: 512, count: 1024);
            Measure("`command`: sleeps for 2 s, which alone is 3,906 µs", "command = ['sh', '-c', 'sleep 2; echo 1']", slots: 512, count: 1536);
            Measure("`worker`: a shell loop", "worker = ['sh', '-c', 'while read -r line; do echo 1; done']", slots: 1, count: 5000);
            Measure("`expression`: `x^2`", "expression = 'x^2'", slots: 1, count: 10_000_000);
        });
        return command;
    }

    private static void StartBare()
    {
        using var process = Process.Start(new ProcessStartInfo("echo", "1") { RedirectStandardOutput = true })!;
        using var output = process.StandardOutput;
        output.ReadToEnd();
        process.WaitForExit();
    }

    private static void Measure(string label, string objective, int slots, int count)
    {
        using var folder = new TempFolder();
        var problem = ProblemLoader.Load(folder.Write("problem.toml", $"variables.x = {{ min = 0, max = 1 }}\nobjective.{objective}"), []);
        using var host = new ObjectiveHost(problem, "benchmark", folder.PathOf("work"));
        double[] point = [0.5];
        Measure(label, slots, count, number =>
        {
            if (host.Evaluate(new EvaluationId(1, number), point, CancellationToken.None).Error is { } error)
            {
                throw new InvalidOperationException(error);
            }
        });
    }

    private static void Measure(string label, int slots, int count, Action<int> evaluate)
    {
        var threads = Enumerable.Range(0, slots).Select(slot => new Thread(() =>
        {
            for (var number = slot; number < count; number += slots)
            {
                evaluate(number);
            }
        })).ToList();

        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        cpu = Environment.CpuUsage.TotalTime - cpu;
        Console.WriteLine(FormattableString.Invariant($"| {label} | {slots} | {clock.Elapsed.TotalMicroseconds / count:#,0.##} | {cpu.TotalMicroseconds / count:#,0.##} |"));
    }
}
