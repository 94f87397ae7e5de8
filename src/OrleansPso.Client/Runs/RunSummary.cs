using System.Text.Json;
using OrleansPso.Client.Journal;
using OrleansPso.Client.Runs;
using OrleansPso.Core.Settings;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client;

/// <summary>Where a run stands.</summary>
public sealed class RunSummary
{
    internal RunSummary(RunRecord record, ProblemOutline problem)
    {
        Record = record;
        Problem = problem;
        Best = record.Progress.Best is { } best ? new BestPoint(best, record.Progress.Estimate, Variables) : null;
    }

    /// <summary>The run's name.</summary>
    public string Name => Record.Name;

    /// <summary>Whether it is running, and if not, how it ended.</summary>
    public RunStatus Status => Record.Status;

    /// <summary>The criterion that ended it, such as <c>evaluations</c> or <c>target</c>.</summary>
    public string? StopReason => Record.StopReason;

    /// <summary>Why it failed, or why it finished without a best point.</summary>
    public string? Error => Record.Error;

    /// <summary>The seed that repeats it.</summary>
    public long Seed => Record.Seed;

    /// <summary>The method that it uses; never <c>auto</c>.</summary>
    public string Method => Record.Method;

    /// <summary>The points sent to the objective, failed ones too.</summary>
    public long Evaluations => Record.Progress.Evaluations;

    /// <summary>The evaluations that failed or timed out.</summary>
    public long Failed => Record.Progress.Failed;

    /// <summary>The results that it took from <see cref="RunOptions.From"/>. They are not among the <see cref="Evaluations"/>.</summary>
    public long Imported => Record.Progress.Imported;

    /// <summary>The iterations so far. The initial swarm is the first.</summary>
    public long Iterations => Record.Progress.Iterations;

    /// <summary>Null while nothing has succeeded.</summary>
    public BestPoint? Best { get; }

    /// <summary>With several goals: how many feasible evaluations no other dominates. <see cref="PsoClient.ExportFrontAsync"/> writes them.</summary>
    public int FrontSize => Record.Progress.Front?.Size ?? 0;

    /// <summary>What the user should know: a default that was chosen, idle slots, a quarantined silo, a call that keeps failing.</summary>
    public IReadOnlyList<string> Notices => Record.Notices;

    internal RunRecord Record { get; }

    internal ProblemOutline Problem { get; }

    internal VariableTable Variables => Problem.Variables;

    internal StopOptions Stop => Problem.Stop;

    /// <summary>Writes the object that <c>--json</c> prints and the HTTP API returns.</summary>
    internal void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteString("run", Name);
        writer.WriteString("status", Status.ToString().ToLowerInvariant());
        writer.WriteString("stopReason", StopReason);
        writer.WriteNumber("seed", Seed);
        writer.WriteString("method", Method);
        writer.WriteNumber("evaluations", Evaluations);
        writer.WriteNumber("failed", Failed);
        writer.WriteNumber("iterations", Iterations);
        if (Imported > 0)
        {
            writer.WriteNumber("imported", Imported);
        }

        writer.WritePropertyName("best");
        WriteBest(writer);
        if (Problem.Goals.Count > 0)
        {
            WriteFront(writer);
        }

        // Not within the best, which is the same for every run of one seed.
        if (Record.Progress.Best is { Evaluation.KeptDirectory: { } directory, Silo: var silo })
        {
            writer.WriteString("bestDirectory", directory);
            writer.WriteString("bestSilo", silo);
        }

        if (Error is not null)
        {
            writer.WriteString("error", Error);
        }

        writer.WriteEndObject();
    }

    private void WriteFront(Utf8JsonWriter writer)
    {
        writer.WriteStartObject("front");
        writer.WriteNumber("size", FrontSize);
        writer.WriteNumber("hypervolume", Record.Progress.Front?.Hypervolume ?? 0);
        writer.WriteStartObject("goals");
        Problem.Goals.ToList().ForEach(goal => writer.WriteString(goal.Name, Keyword.Of(goal.Goal)));
        writer.WriteEndObject();
        writer.WriteStartObject("extremes");
        foreach (var (goal, extreme) in Problem.Goals.Zip(Record.Progress.Front?.Extremes ?? []))
        {
            writer.WriteStartObject(goal.Name);
            writer.WritePropertyName("variables");
            Variables.WriteJson(writer, Variables.Active(extreme.Point));
            writer.WriteStartObject("goals");
            Problem.Goals.Zip(extreme.Goals).ToList().ForEach(each => writer.WriteNumber(each.First.Name, each.Second));
            writer.WriteEndObject();
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private void WriteBest(Utf8JsonWriter writer)
    {
        if (Best is null)
        {
            writer.WriteNullValue();
            return;
        }

        writer.WriteStartObject();
        writer.WriteNumber("trial", Best.Trial);
        writer.WriteNumber("value", Best.Value);
        writer.WriteBoolean("feasible", Best.Feasible);
        if (Best.Violation > 0 && double.IsFinite(Best.Violation))
        {
            writer.WriteNumber("violation", Best.Violation);
        }

        EstimateJson.Write(writer, Record.Progress.Estimates, Problem.Goals.Select(goal => goal.Name));
        writer.WritePropertyName("variables");
        Best.Variables.WriteTo(writer);
        writer.WritePropertyName("outputs");
        Best.Outputs.WriteTo(writer);
        if (Best.Constraints.GetPropertyCount() > 0)
        {
            writer.WritePropertyName("constraints");
            Best.Constraints.WriteTo(writer);
        }

        if (Best.IsImported)
        {
            writer.WriteBoolean("imported", true);
        }

        if (Best.OnBounds.Count > 0)
        {
            writer.WriteStartObject("onBounds");
            foreach (var (name, bound) in Best.OnBounds)
            {
                writer.WriteString(name, bound);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }
}
