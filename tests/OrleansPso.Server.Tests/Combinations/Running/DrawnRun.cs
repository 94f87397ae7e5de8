using OrleansPso.Client;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;
using static OrleansPso.Server.Tests.UnreliableStore;

namespace OrleansPso.Server.Tests;

/// <summary>One stored run of a draw's problem, and what its user does with it. Disposing of it deletes it.</summary>
internal sealed class DrawnRun : IDisposable
{
    private readonly List<Interruption> _ahead = [];
    private readonly Random _random;

    /// <summary>Submits it, with the results of the earlier run in each way that the draw imports them.</summary>
    public DrawnRun(IRunStore store, ProblemDraw draw, Problem problem, DrawnRun? earlier, string role)
    {
        Client = new(store);
        Draw = draw;
        Earlier = earlier;
        Name = $"{role}-{Guid.NewGuid():N}";
        Budget = problem.Stop.Evaluations!.Value;
        _random = Seeded.Random($"{draw.Seed} {role}");

        var options = new RunOptions { Name = Name, From = earlier is null ? [] : draw.Imports.ConvertAll(format => FileNameOf(format) ?? earlier.Name) };
        Summary = Wait(() => Client.SubmitProblemAsync(problem, options, FindExport));
        Program = new(draw, Wait(() => Client.ReadProblemAsync(Id)));
    }

    public PsoClient Client { get; }

    public ProblemDraw Draw { get; }

    public DrawnRun? Earlier { get; }

    public string Name { get; }

    public SimulatedProgram Program { get; }

    /// <summary>The total that the user has last asked for.</summary>
    public long Budget { get; private set; }

    /// <summary>As of its last stop.</summary>
    public RunSummary Summary { get; private set; }

    public List<string?> StopReasons { get; } = [];

    public List<Interruption> Suffered { get; } = [];

    public IRunStore Store => Client.Store;

    public string Id => Summary.Record.Id;

    /// <summary>Runs it to its end, and again after each of the resumes.</summary>
    /// <param name="interruptions">After each of these it goes on.</param>
    /// <param name="resumes">In order.</param>
    /// <param name="look">Called whenever it has stopped, for whatever reason.</param>
    public void Play(IEnumerable<Interruption> interruptions, IEnumerable<ResumeOptions> resumes, Action look)
    {
        _ahead.AddRange(interruptions);
        RunToEnd(look);
        foreach (var resume in resumes)
        {
            Budget = resume.Evaluations ?? Budget;
            Program.IsMended |= resume.RetryFailed;
            Wait(() => Client.ResumeWithAsync(Name, resume));
            RunToEnd(look);
        }
    }

    /// <summary>The interruption that is due at a commit, if any.</summary>
    public Interruption? TakeInterruption(long results)
    {
        var due = _ahead.Find(each => each.Results <= results);
        if (due is not null)
        {
            _ahead.Remove(due);
            Suffered.Add(due);
        }

        return due;
    }

    public byte[] Export(ExportFormat format) => Written(stream => Client.ExportAsync(Name, stream, format));

    public byte[] ExportFront(ExportFormat format) => Written(stream => Client.ExportFrontAsync(Name, stream, format));

    public void Dispose() => Task.Run(() => Store.DeleteAsync(Id)).GetAwaiter().GetResult();

    private static string? FileNameOf(ExportFormat? format) => format switch
    {
        null => null,
        ExportFormat.Csv => "earlier.csv",
        _ => "earlier.jsonl",
    };

    private static byte[] Written(Func<Stream, Task> write)
    {
        using var stream = new MemoryStream();
        Task.Run(() => write(stream)).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    private ProblemFile FindExport(string name) => new(name, Earlier!.Export(Draw.Imports.Find(format => FileNameOf(format) == name)!.Value), Executable: false);

    private void RunToEnd(Action look)
    {
        while (true)
        {
            using var cluster = new SimulatedCluster(this, _random);
            cluster.Run();
            Summary = Wait(() => Client.GetAsync(Name));
            StopReasons.Add(Summary.StopReason);

            // A run that has spent its budget has waited for all that it launched.
            if (Summary.StopReason != "evaluations")
            {
                cluster.Held.ForEach(Program.CutOff);
            }

            look();
            if (Summary.Status is RunStatus.Finished or RunStatus.Failed)
            {
                return;
            }

            Wait(() => Client.ResumeAsync(Name));
        }
    }
}
