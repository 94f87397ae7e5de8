using System.Globalization;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Families.Unix;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;

namespace OrleansPso.Execution.Tests;

/// <summary>A problem over x in a scratch folder, and a host that evaluates it.</summary>
internal sealed class Rig : IDisposable
{
    private readonly string _toml;
    private ObjectiveHost? _host;
    private int _evaluations;

    /// <param name="objective">The body of [objective], and any tables after it.</param>
    /// <param name="variables">The body of [variables].</param>
    /// <param name="goal">minimize or maximize.</param>
    public Rig(string objective, string variables = "x = { min = -100, max = 100 }", string goal = "minimize") =>
        _toml = $"goal = '{goal}'\nseed = 1\n[variables]\n{variables}\n[objective]\n{objective}\n";

    public TempFolder Folder { get; } = new();

    public string Work => Folder.PathOf("work");

    /// <summary>Made at first use, so that a test can add files before.</summary>
    public ObjectiveHost Host => _host ??= NewHost();

    /// <summary>A shell script as the objective. It gets x as $1 if it is a command, and a folder that it shares with the test as $SHARED.</summary>
    public static Rig Shell(string script, string settings = "", string kind = "command", string goal = "minimize")
    {
        Needs.Unix();
        var shared = "env = { SHARED = 'SHARED_FOLDER' }";
        var rig = new Rig($"{kind} = ['sh', 'sim.sh'{(kind == "command" ? ", '{{x}}'" : "")}]\n{shared}\n{settings}", goal: goal);
        rig.Folder.Write("sim.sh", script + "\n");
        return rig;
    }

    public ObjectiveHost NewHost() =>
        new(ProblemLoader.Load(Folder.Write("problem.toml", _toml.Replace("SHARED_FOLDER", Folder.Path, StringComparison.Ordinal)), []), "run", Work);

    public Evaluation Evaluate(params double[] point)
    {
        var trial = Interlocked.Increment(ref _evaluations);
        return Host.Evaluate(new TrialId(trial, Iteration: 1, Particle: trial - 1), point, default);
    }

    public double ValueAt(params double[] point)
    {
        var evaluation = Evaluate(point);
        Assert.True(evaluation.Status == TrialState.Ok, evaluation.Error);
        return evaluation.Value;
    }

    public string ErrorAt(params double[] point)
    {
        var evaluation = Evaluate(point);
        Assert.Equal(TrialState.Failed, evaluation.Status);
        Assert.True(double.IsNaN(evaluation.Value));
        return evaluation.Error!;
    }

    /// <summary>The lines that the objective has appended to a file in $SHARED.</summary>
    public string[] Lines(string file) => File.Exists(Folder.PathOf(file)) ? File.ReadAllLines(Folder.PathOf(file)) : [];

    /// <summary>Waits for the end of every process whose id is in $SHARED/pids.</summary>
    public Task AllEnded(int expected)
    {
        var processes = Lines("pids").Select(line => int.Parse(line, CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(expected, processes.Count);
        return Eventually.True(() => !processes.Any(ProcFiles.IsAlive));
    }

    /// <summary>Evaluates all at once, each on a thread of its own, as slots do.</summary>
    public Task<Evaluation[]> EvaluateAtOnce(IEnumerable<int> xs)
    {
        _ = Host;
        return Task.WhenAll(xs.Select(x => Task.Factory.StartNew(() => Evaluate(x), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }

    public void Dispose()
    {
        _host?.Dispose();
        Folder.Dispose();
    }
}
