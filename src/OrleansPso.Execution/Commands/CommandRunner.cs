using System.Globalization;
using OrleansPso.Core.Results;
using OrleansPso.Execution.Attempts;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;

namespace OrleansPso.Execution.Commands;

/// <summary>Runs a <c>command</c> objective: for each attempt, its steps one after the other in one fresh directory.</summary>
internal sealed class CommandRunner(Problem problem, string runId, ICommandHost host, Scorer scorer) : IObjectiveRunner
{
    private const string VariablesFile = "variables.json";

    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ProgramInputs _inputs = new(problem);

    public IReadOnlyList<string> Delays => host.Delays;

    public Attempt Run(TrialId id, int attempt, FieldValues values, CancellationToken cancellation)
    {
        var (directory, isAdopted) = host.Open(id, values.Point);
        var (results, notices, transcripts) = (new CommandResults(problem, directory), new List<string>(), new List<Transcript>());
        Evaluation evaluation;
        try
        {
            var (steps, variables) = (_inputs.Prepare(directory, values, notices, hasFiles: isAdopted), _inputs.VariablesLine(values.Point));
            steps[0].Environment["PSO_EVALUATION"] = FormattableString.Invariant($"{runId}-{id.Iteration}-{id.Particle}");
            steps[0].Environment["PSO_TRIAL"] = id.Number.ToString(CultureInfo.InvariantCulture);
            steps[0].Environment["PSO_ATTEMPT"] = attempt.ToString(CultureInfo.InvariantCulture);
            if (!isAdopted)
            {
                Folders.WriteFile(Path.Combine(directory, VariablesFile), variables, mayExist: _inputs.Includes(VariablesFile));
                results.MarkUntouched(_inputs.Includes);
            }

            var command = new PreparedCommand(_spec, steps, _spec.Stdin is { } file ? _inputs.ContentOf(file, values) : variables, results, notices);
            transcripts = command.Transcripts;
            RunSteps(command, cancellation);
            evaluation = scorer.Score(values.Point, results.Read(cancellation));
        }
        catch (EvaluationFailedException failure)
        {
            evaluation = Evaluation.Failure(failure.Message, failure.Status);
        }
        catch
        {
            Folders.Remove(host.StillUses(directory) ? null : directory);
            throw;
        }

        evaluation = evaluation with { Notices = [.. notices, .. results.Findings.Select(finding => finding.Notice).OfType<string>(), .. evaluation.Notices] };
        return new Attempt(evaluation, Transcript.Join(transcripts), directory) { Counts = results.Findings.ConvertAll(finding => $"{finding.Name}: {finding.Count}") };
    }

    public void Dispose()
    {
        // No process of this machine outlives an attempt.
    }

    private void RunSteps(PreparedCommand command, CancellationToken cancellation)
    {
        try
        {
            host.Run(command, cancellation);
        }
        catch (EvaluationFailedException) when (command.Transcripts.Count > 1)
        {
            // Only the transcript of the step that failed is of interest.
            command.Transcripts.RemoveRange(0, command.Transcripts.Count - 1);
            throw;
        }
    }
}
