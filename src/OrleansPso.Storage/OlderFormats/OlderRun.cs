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

    /// <summary>The number that the upgrade has given the result of a move, or 0 if there is none. Call it once the journal is copied.</summary>
    public async Task<long> TrialOfAsync(TrialId move, double[] point)
    {
        var results = await session.FindPointsAsync(id, [point], long.MaxValue);
        return results.FirstOrDefault(result => result.Id.HasSameMove(move))?.Trial ?? 0;
    }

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
