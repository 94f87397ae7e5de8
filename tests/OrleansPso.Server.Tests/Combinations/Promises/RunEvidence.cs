using System.Text.Json;
using OrleansPso.Client;
using OrleansPso.Client.Journal;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;
using static OrleansPso.Server.Tests.UnreliableStore;

namespace OrleansPso.Server.Tests;

/// <summary>What a stopped run tells its user, beside what its program really returned.</summary>
internal sealed class RunEvidence
{
    private readonly ILookup<(long, int, string), ProgramCall> _calls;

    public RunEvidence(DrawnRun run)
    {
        Run = run;
        _calls = Log.ToLookup(call => (call.Request.Iteration, call.Request.Particle, call.Point));
        Rows = Claim.InLines(run.Export(ExportFormat.JsonLines));
        var best = JsonElement.Parse(JsonText.Write(Summary.WriteJson)).GetProperty("best");
        Best = best.ValueKind == JsonValueKind.Null ? null : new(best);
        Trials = ReadTrials();
        try
        {
            Front = Draw.Goals.Count > 1 || !Draw.IsNoisy ? Claim.InLines(run.ExportFront(ExportFormat.JsonLines)) : null;
        }
        catch (RunException refusal)
        {
            FrontRefusal = refusal.Message;
        }
    }

    public DrawnRun Run { get; }

    public ProblemDraw Draw => Run.Draw;

    public RunSummary Summary => Run.Summary;

    public List<ProgramCall> Log => Run.Program.Log;

    public List<Claim> Rows { get; }

    public Claim? Best { get; }

    /// <summary>Null if the run has none to export.</summary>
    public List<Claim>? Front { get; }

    public string? FrontRefusal { get; }

    /// <summary>The successes that a log bears out, imported ones too, in the order in which they were committed.</summary>
    public List<TrueTrial> Trials { get; }

    public IEnumerable<ProgramCall> CallsFor(Claim row) => _calls[(row.Move.Iteration, row.Move.Particle, row.Point)];

    /// <summary>The journal only gives the order and the numbers of the imported, which no export has.</summary>
    private List<TrueTrial> ReadTrials()
    {
        var problem = Wait(() => Run.Client.ReadProblemAsync(Run.Id));
        var journal = Wait(() => Run.Store.ReadAllResultsAsync(Summary.Record, problem, default).ToListAsync().AsTask());
        var earlier = (Run.Earlier?.Program.Log ?? []).ToLookup(call => call.Point);
        var trials = new List<TrueTrial>();
        foreach (var entry in journal.Where(entry => double.IsFinite(entry.Evaluation.Value)))
        {
            var point = NamedNumbers.Of(problem.Variables.ToJson(problem.Variables.Active(entry.Point))).Key;
            var isImported = entry.Iteration == 0;
            var calls = isImported ? earlier[point] : _calls[(entry.Iteration, entry.Particle, point)];

            // Of several launches, the value tells which one was kept. If none gave it, the promises see the difference.
            var successes = calls.Where(call => call is { Outputs: not null, Request.IsProbe: false }).ToList();
            if ((successes.Find(call => Gave(call, entry)) ?? successes.FirstOrDefault()) is { } success)
            {
                trials.Add(new(Draw, entry.Trial, point, success.Outputs!) { IsImported = isImported });
            }
        }

        return trials;
    }

    private bool Gave(ProgramCall call, JournalEntry entry) => TrueTrial.AreClose(Draw.Goals[0].Of(call.Outputs!), entry.Evaluation.Value);
}
