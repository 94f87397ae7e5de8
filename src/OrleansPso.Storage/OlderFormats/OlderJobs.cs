using System.Globalization;
using System.Text.Json;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Starts;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// Finds the Slurm jobs of a run of format 2, whose journal does not tell of them. Each has a directory
/// <c>ITERATION-PARTICLE-FINGERPRINT.RANDOM</c> with its variables.
/// </summary>
internal static class OlderJobs
{
    /// <summary>Those without a result, numbered on from the last trial.</summary>
    public static async Task<List<ProposedTrial>> FindAsync(OlderRun run, string workDirectory, long lastTrial)
    {
        var jobs = new List<ProposedTrial>();
        var folder = Path.Combine(workDirectory, run.Id, "jobs");
        if (!Directory.Exists(folder) || await run.ReadProblemAsync() is not { } problem)
        {
            return jobs;
        }

        foreach (var directory in Directory.GetDirectories(folder).Order(StringComparer.Ordinal))
        {
            if (Read(directory, problem) is { } job && !await run.HasResultAsync(job.Id) && !jobs.Exists(other => other.Id.HasSameMove(job.Id)))
            {
                jobs.Add(job with { Id = job.Id with { Number = lastTrial + jobs.Count + 1 } });
            }
        }

        return jobs;
    }

    /// <summary>Null if it is no job's directory, or its program has changed the variables.</summary>
    private static ProposedTrial? Read(string directory, Problem problem)
    {
        if (Path.GetFileNameWithoutExtension(directory).Split('-') is not [var iteration, var particle, var fingerprint])
        {
            return null;
        }

        try
        {
            var variables = JsonElement.Parse(File.ReadAllBytes(Path.Combine(directory, "variables.json")));
            var given = ExportedResult.Of(problem.Variables, variables, value: 0, outputs: []).Point;
            if (given is null || problem.Space.Fit(given) is not { } point || Fingerprint.Of(point).Low.ToString("x16", CultureInfo.InvariantCulture) != fingerprint)
            {
                return null;
            }

            return new(new TrialId(0, long.Parse(iteration, CultureInfo.InvariantCulture), int.Parse(particle, CultureInfo.InvariantCulture)), point);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }
}
