using OrleansPso.Core.Results;
using OrleansPso.Problems;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>A run that is being upgraded.</summary>
internal sealed class OlderRun(SqlSession session, long number, string id)
{
    private Task<Problem?>? _problem;

    public SqlSession Session => session;

    public long Number => number;

    public string Id => id;

    /// <summary>Null if it can't be read. Most runs are upgraded without it.</summary>
    public Task<Problem?> ReadProblemAsync() => _problem ??= ParseProblemAsync();

    /// <summary>Call it once the journal is copied.</summary>
    public async Task<bool> HasResultAsync(TrialId move) =>
        await session.NumberAsync("SELECT count(*) FROM journal WHERE run = @1 AND iteration = @2 AND particle = @3 AND kind = 0", number, move.Iteration, move.Particle) > 0;

    private async Task<Problem?> ParseProblemAsync()
    {
        try
        {
            return await session.FindProblemAsync(id) is { } source ? ProblemLoader.Open(source) : null;
        }
        catch (Exception error) when (error is ProblemException or InvalidDataException)
        {
            return null;
        }
    }
}
