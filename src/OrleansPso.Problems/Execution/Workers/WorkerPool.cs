using System.Collections.Concurrent;
using System.Diagnostics;
using OrleansPso.Problems.Execution.Attempts;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Output;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Workers;

/// <summary>Runs a <c>worker</c> or <c>assembly</c> objective, with as many workers as there are attempts at once.</summary>
internal sealed class WorkerPool(Problem problem, WorkDirectory work, Scorer scorer) : IObjectiveRunner
{
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ProgramInputs _inputs = new(problem);
    private readonly ConcurrentStack<Worker> _idle = new();

    public Attempt Run(EvaluationId id, int attempt, double[] point, CancellationToken cancellation)
    {
        var worker = TakeIdle() ?? Start(point);
        string answer;
        try
        {
            if (_spec.Kind == ObjectiveKind.Assembly && !worker.HasAnswered)
            {
                AssemblyWorker.AwaitLoaded(worker, _spec, cancellation);
            }

            answer = worker.Ask(_inputs.VariablesLine(point), new Deadline(_spec.Timeout, cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            // One that leaves after so many points, say to shed a leak, has done nothing wrong with this one.
            worker.Dispose();
            return worker.HasRetired && _spec.Kind == ObjectiveKind.Worker
                ? Run(id, attempt, point, cancellation)
                : new Attempt(Evaluation.Failure(failure.Message, failure.Status), TranscriptOf(worker));
        }
        catch
        {
            worker.Dispose();
            throw;
        }

        var result = new Attempt(Score(point, answer), TranscriptOf(worker));
        _idle.Push(worker);
        return result;
    }

    public void Dispose()
    {
        foreach (var worker in _idle)
        {
            worker.AskToExit();
        }

        var clock = Stopwatch.StartNew();
        while (_idle.TryPop(out var worker))
        {
            worker.AwaitExit(TimeSpan.FromTicks(Math.Max(0, (TimeToExit - clock.Elapsed).Ticks)));
            worker.Dispose();
        }
    }

    private Worker? TakeIdle()
    {
        Worker? worker;
        while (_idle.TryPop(out worker) && worker.HasExited)
        {
            worker.Dispose();
        }

        return worker;
    }

    private Worker Start(double[] point)
    {
        var directory = work.CreateScratch();
        try
        {
            var launch = _inputs.Prepare(directory, point);

            // Forgetting to flush is the usual first mistake in a worker.
            launch.Environment.TryAdd("PYTHONUNBUFFERED", "1");
            return _spec.Kind == ObjectiveKind.Assembly ? AssemblyWorker.Start(launch, _spec) : new Worker(launch, answerMarker: null);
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

    private Transcript TranscriptOf(Worker worker) =>
        _spec.Kind == ObjectiveKind.Assembly ? AssemblyWorker.AsUserSeesIt(worker.Transcript, _spec) : worker.Transcript;
}
