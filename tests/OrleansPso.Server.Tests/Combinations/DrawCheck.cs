using OrleansPso.Problems;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

/// <summary>Draws a whole problem from a seed, runs it through the real coordinator, store, scorer and client, and checks every promise whenever it stops.</summary>
internal sealed class DrawCheck
{
    public const string ComparedWithUnbroken = "compared with an unbroken run";

    private static readonly Func<RunEvidence, IEnumerable<string>>[] Promises =
    [
        LaunchPromises.Ending, LaunchPromises.Budget, LaunchPromises.Points, LaunchPromises.Numbers, LaunchPromises.Export, LaunchPromises.Imports,
        AnswerPromises.Presence, AnswerPromises.ExactBest, AnswerPromises.ExactFront,
        NoisePromises.Best, NoisePromises.Confirmation, NoisePromises.Front,
    ];

    private readonly IRunStore _store;
    private readonly Action<DrawnRun>? _tamper;

    private DrawCheck(IRunStore store, ProblemDraw draw, Action<DrawnRun>? tamper)
    {
        _store = store;
        _tamper = tamper;
        Draw = draw;
    }

    public ProblemDraw Draw { get; }

    /// <summary>Each begins with the promise, and gives details after a colon.</summary>
    public List<string> Broken { get; } = [];

    public Refusal? Refusal { get; private set; }

    /// <summary>The features that came into play. None if it was refused.</summary>
    public List<Feature> Occurred { get; } = [];

    /// <summary>How it ended and what was checked, for a tally.</summary>
    public List<string> Remarks { get; } = [];

    /// <param name="store">For its runs, which are deleted afterwards.</param>
    /// <param name="seed">Decides all but the order in which a few tasks get their turn.</param>
    /// <param name="tamper">Falsifies the run before each look at it, to show that the checks notice.</param>
    public static DrawCheck Run(IRunStore store, int seed, Action<DrawnRun>? tamper = null)
    {
        var check = new DrawCheck(store, new(seed), tamper);
        try
        {
            check.Run();
        }
        catch (ProblemException refused) when (Refusal.Find(check.Draw, refused.Message) is { } refusal)
        {
            check.Refusal = refusal;
        }
        catch (ProblemException refused)
        {
            check.Broken.Add($"it is refused for a reason that the manual does not give: {refused.Message}");
        }
        catch (Exception fault)
        {
            check.Broken.Add($"it has thrown: {fault}");
        }

        return check;
    }

    private Problem Parse(params string[] overrides) => ProblemLoader.Parse(new("draw.toml", Draw.Toml, overrides, []));

    private void Run()
    {
        var problem = Parse();
        using var earlier = Draw.Imports.Count > 0 ? RunEarlier() : null;
        using var run = new DrawnRun(_store, Draw, problem, earlier, "run");
        RunEvidence? last = null;
        run.Play(Draw.Interruptions, Draw.Resumes, () => last = Look(run));
        Occurred.AddRange(Draw.Features.Where(feature => feature.Occurred(run)));
        Remark(last!);
        if (Draw.IsExplained)
        {
            UnreliableStore.Wait(() => run.Client.ExplainAsync(run.Name));
        }

        if (Draw.IsRepeatable && run.Suffered.Count > 0)
        {
            CompareWithUnbroken(last!, problem);
        }
    }

    /// <summary>With the same seed, the later run comes to the same points.</summary>
    private DrawnRun RunEarlier()
    {
        var random = Seeded.Random($"{Draw.Seed} imports");
        var problem = Parse($"seed={Draw.Seed + random.Pick(0, 1, 1)}", $"stop.evaluations={random.LogUniform(5, 60)}");
        var earlier = new DrawnRun(_store, Draw, problem, earlier: null, "earlier");
        earlier.Play([], [], look: () => { });
        return earlier;
    }

    private RunEvidence Look(DrawnRun run)
    {
        _tamper?.Invoke(run);
        var evidence = new RunEvidence(run);
        Broken.AddRange([.. Promises.SelectMany(promise => promise(evidence)).Except(Broken)]);
        return evidence;
    }

    private void Remark(RunEvidence last)
    {
        Remarks.Add($"ended as {last.Summary.Status} by {last.Summary.StopReason}");
        if (last.Summary.Best is { Estimate.Count: 1 })
        {
            Remarks.Add($"ended by {last.Summary.StopReason} with one unconfirmed draw");
        }

        if (last.FrontRefusal is not null)
        {
            Remarks.Add("ended without a front of means");
        }
    }

    private void CompareWithUnbroken(RunEvidence broken, Problem problem)
    {
        using var run = new DrawnRun(_store, Draw, problem, broken.Run.Earlier, "unbroken");
        run.Play([], Draw.Resumes, look: () => { });
        var unbroken = new RunEvidence(run);
        Remarks.Add(ComparedWithUnbroken);

        var same = broken.Rows.Zip(unbroken.Rows).TakeWhile(rows => rows.First.History == rows.Second.History).Count();
        if (same < Math.Max(broken.Rows.Count, unbroken.Rows.Count))
        {
            Broken.Add($"the history is not that of an unbroken run: {same} rows agree, of {broken.Rows.Count} and {unbroken.Rows.Count}");
        }
        else if (AnswerOf(broken) != AnswerOf(unbroken))
        {
            Broken.Add($"the answer is not that of an unbroken run: {AnswerOf(broken)} against {AnswerOf(unbroken)}");
        }

        static string AnswerOf(RunEvidence run) => $"trial {run.Best?.Trial} with {run.Best?.Value} of {run.Summary.Best?.Estimate?.Count}, by {run.Summary.StopReason}";
    }
}
