using System.CommandLine;
using System.Diagnostics;
using OrleansPso.Core.Results;
using OrleansPso.Execution;
using OrleansPso.Problems.Parsing;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>What an evaluation costs on top of the objective's own work.</summary>
internal sealed class LaunchBenchmark : IBenchmark
{
    private const string Echo = "command = ['echo', '{{x}}']";

    public Command CreateCommand()
    {
        var against = new Option<string>("--against") { Description = "The pso.dll of another release. Compares whole runs with that one's instead." };
        var command = new Command("launch", "The cost of one evaluation of each kind of objective, beside a bare process start.") { against };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(against) is { } other)
            {
                Compare(other);
                return;
            }

            Console.WriteLine("| objective | slots | µs elapsed for each evaluation | µs of this process's CPU |\n|---|---|---|---|");
            Measure("a bare `Process.Start` of `echo`", slots: 1, count: 500, _ => StartBare());
            Measure("`command`: `echo`, while .NET still compiles", Echo, slots: 1, count: 2000);
            Measure("`command`: `echo`", Echo, slots: 1, count: 500);
            Measure("`command`: `echo`", Echo, slots: 512, count: 1024);
            Measure("`command`: sleeps for 2 s, which alone is 3,906 µs", "command = ['sh', '-c', 'sleep 2; echo 1']", slots: 512, count: 1536);
            Measure("`worker`: a shell loop", "worker = ['sh', '-c', 'while read -r line; do echo 1; done']", slots: 1, count: 5000);
            Measure("`expression`: `x^2`", "expression = 'x^2'", slots: 1, count: 10_000_000);
        });
        return command;
    }

    /// <summary>The difference between a long run and a short one leaves the start-up out. The two releases take turns.</summary>
    private static void Compare(string other)
    {
        const int Short = 200;
        const int Long = 3200;
        string[][] releases = [[.. Pso.Command], [Needs.Program("dotnet"), other]];
        var rounds = Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(releases, pso => 1000 * (OwnSeconds(pso, Long) - OwnSeconds(pso, Short)) / (Long - Short))).ToList();
        var (ours, theirs) = (rounds.Select(round => round[0]).Order().ElementAt(1), rounds.Select(round => round[1]).Order().ElementAt(1));
        Console.WriteLine($"pso's own processor time for each evaluation of `echo`: {ours:F2} ms, against {theirs:F2} ms. That is {ours / theirs:F2} times as much.");
    }

    /// <summary>Without its children's, as last seen before it ends.</summary>
    private static double OwnSeconds(string[] pso, int evaluations)
    {
        using var folder = new TempFolder();
        folder.Write("p.toml", "seed = 1\nvariables.x = { min = -5, max = 5, size = 5 }\nswarm = { method = 'classic', particles = 40 }\n[objective]\ncommand = ['echo', '{{x[0]}}']\nvalue = 'value^2 + sum(x)^2'");
        using var run = Pso.Launch(folder.Path, new Dictionary<string, string?>(), [.. pso, "run", "p.toml", "--evaluations", $"{evaluations}"]);
        var (process, own) = (Process.GetProcessById(run.Id), TimeSpan.Zero);
        try
        {
            for (; !run.HasExited; Thread.Sleep(50))
            {
                process.Refresh();
                own = process.TotalProcessorTime;
            }
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just ended.
        }

        run.WaitForExitAsync().GetAwaiter().GetResult().Expect();
        return own.TotalSeconds;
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
            if (host.Evaluate(new TrialId(number + 1, 1, number), point, CancellationToken.None).Error is { } error)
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
