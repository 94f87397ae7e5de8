using System.Globalization;
using OrleansPso.Problems.Execution.Attempts;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Commands;

/// <summary>Runs a <c>command</c> objective: one process in one fresh directory for each attempt.</summary>
internal sealed class CommandRunner(Problem problem, string runId, WorkDirectory work, Scorer scorer) : IObjectiveRunner
{
    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ProgramInputs _inputs = new(problem);

    public Attempt Run(EvaluationId id, int attempt, double[] point, CancellationToken cancellation)
    {
        var directory = work.CreateScratch();
        try
        {
            var launch = _inputs.Prepare(directory, point);
            launch.Environment["PSO_EVALUATION"] = FormattableString.Invariant($"{runId}-{id.Iteration}-{id.Particle}");
            launch.Environment["PSO_ATTEMPT"] = attempt.ToString(CultureInfo.InvariantCulture);
            return Run(launch, point, cancellation);
        }
        catch
        {
            Folders.Remove(directory);
            throw;
        }
    }

    public void Dispose()
    {
        // Nothing outlives an attempt.
    }

    private Attempt Run(Launch launch, double[] point, CancellationToken cancellation)
    {
        var variables = _inputs.VariablesLine(point);
        File.WriteAllBytes(Path.Combine(launch.Directory, "variables.json"), variables);
        var results = new CommandResults(problem.Outputs, launch.Directory, _inputs.Includes);

        using var child = new ChildProcess(launch, results.Stdout);
        child.Stdin.Send(_spec.Stdin is { } file ? _inputs.ContentOf(file, point) : variables);
        child.Stdin.Close();
        Evaluation evaluation;
        try
        {
            AwaitSuccess(child, new Deadline(_spec.Timeout, cancellation));
            evaluation = scorer.Score(point, results.Read(cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            child.End();
            evaluation = Evaluation.Failure(failure.Message, failure.Status);
        }

        return new Attempt(evaluation, child.Transcript, launch.Directory);
    }

    private void AwaitSuccess(ChildProcess child, Deadline deadline)
    {
        deadline.Await(child.AwaitExit);
        var exitCode = child.Finish();
        if (_spec.ExitCodes?.Contains(exitCode) == false)
        {
            throw new EvaluationFailedException($"The command exited with {ExitCodes.Describe(exitCode)}.");
        }
    }
}
