using System.Collections.Concurrent;
using System.Text;
using OrleansPso.Core.Results;
using OrleansPso.Execution.Assemblies;
using OrleansPso.Execution.Attempts;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;

namespace OrleansPso.Execution.Workers;

/// <summary>Runs a <c>worker</c>, <c>assembly</c> or <c>python</c> objective, with one worker for each slot that it is given.</summary>
internal sealed class WorkerPool(Problem problem, WorkDirectory work, Scorer scorer) : IObjectiveRunner
{
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ProgramInputs _inputs = new(problem);
    private readonly HostedCode? _hosted = HostedCode.Of(problem.Objective);
    private readonly ConcurrentDictionary<int, Worker> _idle = new();

    public Attempt Run(TrialId id, int attempt, FieldValues values, CancellationToken cancellation)
    {
        Worker worker;
        try
        {
            worker = TakeIdle(values.Slot) ?? (values.Slot < StartQueue.SlotsExempt ? Start(values) : StartQueue.Shared.Start(() => Start(values), cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            return new Attempt(Evaluation.Failure(failure.Message), Transcript.Join([]));
        }

        string answer;
        try
        {
            if (!worker.HasAnswered)
            {
                _hosted?.AwaitLoaded(worker, _spec.Timeout, cancellation);
            }

            answer = worker.Ask(RequestFor(values), new Deadline(_spec.Timeout, cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            // One that leaves after so many points, say to shed a leak, has done nothing wrong with this one.
            worker.Dispose();
            return worker.HasRetired && _spec.Kind == ObjectiveKind.Worker
                ? Run(id, attempt, values, cancellation)
                : new Attempt(Evaluation.Failure(failure.Message, failure.Status), TranscriptOf(worker));
        }
        catch
        {
            worker.Dispose();
            throw;
        }

        var result = new Attempt(Score(values.Point, answer), TranscriptOf(worker));
        _idle[values.Slot] = worker;
        return result;
    }

    public void Dispose()
    {
        foreach (var worker in _idle.Values)
        {
            worker.AskToExit();
        }

        var deadline = new Deadline(TimeToExit);
        foreach (var worker in _idle.Values)
        {
            worker.AwaitExit(deadline);
            worker.Dispose();
        }
    }

    private Worker? TakeIdle(int slot)
    {
        if (_idle.TryRemove(slot, out var worker) && !worker.CatchUp())
        {
            worker.Dispose();
            return null;
        }

        return worker;
    }

    /// <summary>Our own workers, for Python and assemblies, can take a new seed with each point.</summary>
    private byte[] RequestFor(FieldValues values) => _hosted is not null
        ? [.. Encoding.ASCII.GetBytes(FormattableString.Invariant($"{values.Seed} ")), .. _inputs.VariablesLine(values.Point)]
        : _inputs.VariablesLine(values.Point);

    private Worker Start(FieldValues values)
    {
        var directory = work.CreateScratch();
        try
        {
            var invocation = _inputs.Prepare(directory, values, notices: [])[0];

            // Forgetting to flush is the usual first mistake in a worker.
            invocation.Environment.TryAdd("PYTHONUNBUFFERED", "1");
            return new Worker(_hosted?.Prepare(invocation) ?? invocation, _hosted is null ? null : AssemblyProgram.AnswerMarker, problem.HasSeries);
        }
        catch
        {
            Folders.Remove(directory);
            throw;
        }
    }

    private Evaluation Score(double[] point, string answer)
    {
        try
        {
            return scorer.Score(point, Answer.Parse(answer, "The worker's answer"));
        }
        catch (EvaluationFailedException failure)
        {
            return Evaluation.Failure(failure.Message);
        }
    }

    private Transcript TranscriptOf(Worker worker) => _hosted?.AsUserSeesIt(worker.Transcript) ?? worker.Transcript;
}
