using System.Globalization;
using OrleansPso.Problems.Execution.Attempts;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;

namespace OrleansPso.Problems.Execution.Commands;

/// <summary>Runs a <c>command</c> objective: for each attempt, its steps one after the other in one fresh directory.</summary>
internal sealed class CommandRunner(Problem problem, string runId, WorkDirectory work, Scorer scorer) : IObjectiveRunner
{
    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ProgramInputs _inputs = new(problem);

    public Attempt Run(EvaluationId id, int attempt, FieldValues values, CancellationToken cancellation)
    {
        var (directory, notices, transcripts) = (work.CreateScratch(), new List<string>(), new List<Transcript>());
        CommandResults? results = null;
        Evaluation evaluation;
        try
        {
            var steps = _inputs.Prepare(directory, values, notices);
            steps[0].Environment["PSO_EVALUATION"] = FormattableString.Invariant($"{runId}-{id.Iteration}-{id.Particle}");
            steps[0].Environment["PSO_ATTEMPT"] = attempt.ToString(CultureInfo.InvariantCulture);
            var variables = _inputs.VariablesLine(values.Point);
            File.WriteAllBytes(Path.Combine(directory, "variables.json"), variables);
            results = new CommandResults(problem, directory, _inputs.Includes);
            RunSteps(steps, _spec.Stdin is { } file ? _inputs.ContentOf(file, values) : variables, results, new Deadline(_spec.Timeout, cancellation), transcripts);
            evaluation = scorer.Score(values.Point, results.Read(cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            evaluation = Evaluation.Failure(failure.Message, failure.Status);
        }
        catch
        {
            Folders.Remove(directory);
            throw;
        }

        var findings = results?.Findings ?? [];
        evaluation = evaluation with { Notices = [.. notices, .. findings.Select(finding => finding.Notice).OfType<string>(), .. evaluation.Notices] };
        return new Attempt(evaluation, Transcript.Join(transcripts), directory) { Counts = findings.ConvertAll(finding => $"{finding.Name}: {finding.Count}") };
    }

    public void Dispose()
    {
        // Nothing outlives an attempt.
    }

    /// <summary>Of a step that fails, only its own transcript is left.</summary>
    private void RunSteps(List<Launch> steps, byte[] stdin, CommandResults results, Deadline deadline, List<Transcript> transcripts)
    {
        foreach (var (index, step) in steps.Index())
        {
            using var child = new ChildProcess(step, results.NextStdout());
            child.Stdin.Send(stdin);
            child.Stdin.Close();
            try
            {
                deadline.Await(child.AwaitExit);
                if (child.Finish() is var exitCode && _spec.ExitCodes?.Contains(exitCode) == false)
                {
                    throw new EvaluationFailedException($"{(steps.Count > 1 ? $"Step {index + 1} of the command" : "The command")} exited with {ExitCodes.Describe(exitCode)}.");
                }
            }
            catch (EvaluationFailedException)
            {
                child.End();
                transcripts.Clear();
                throw;
            }
            finally
            {
                transcripts.Add(child.Transcript);
            }
        }
    }
}
