using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// Converts a run's checkpoint. Format 2 differs from today's only in the sections of the answer, which named a result by its move alone.
/// Its searches are left as they are: a coordinator that can't read them starts new ones.
/// </summary>
internal sealed class OlderCheckpoint(OlderRun run)
{
    // The four counters that end the section "confirmation".
    private const int CounterBytes = 4 * sizeof(long);

    private OlderDraws? _winner;
    private OlderDraws? _confirmed;

    /// <summary>One that is damaged is left as it is, so that only a resume fails.</summary>
    public static async Task UpgradeAsync(OlderRun run, RunProgress progress)
    {
        if (await run.Session.FindCheckpointAsync(run.Id) is not { } checkpoint)
        {
            return;
        }

        try
        {
            var sections = checkpoint.Sections;
            if (sections is [{ Name: Format1Checkpoint.SectionName } blob] && await run.ReadProblemAsync() is { } problem)
            {
                sections = Format1Checkpoint.ToFormat2(blob, problem.Setup, progress.Best?.Sequence <= checkpoint.Sequence ? progress.Best : null);
            }

            await run.Session.ReplaceCheckpointAsync(run.Number, checkpoint with { Sections = await new OlderCheckpoint(run).ConvertAsync(sections) });
        }
        catch (Exception error) when (error is InvalidDataException || BinaryFormat.IsDamage(error))
        {
            // The coordinator reports it.
        }
    }

    private static TrialId ReadMove(BinaryReader reader) => new(Number: 0, reader.ReadInt64(), reader.ReadInt32());

    private static OlderDraws ReadDraws(BinaryReader reader)
    {
        var point = reader.ReadDoubles();
        return new(point, reader.ReadList(_ => new ScoredTrial(ReadMove(reader), point, Outcome.Read(reader))));
    }

    private static ScoredTrial ReadFrontMember(BinaryReader reader) =>
        new(ReadMove(reader), reader.ReadDoubles(), Outcome.Of(Fitness.Read(reader), goals: reader.ReadOptionalDoubles()));

    private async Task<List<Snapshot>> ConvertAsync(IReadOnlyList<Snapshot> sections)
    {
        var converted = new List<Snapshot>();
        foreach (var section in sections)
        {
            converted.AddRange(section.Name switch
            {
                "best" => [await ConvertBestAsync(section)],
                "front" => [await ConvertFrontAsync(section)],
                "confirmation" => [WithoutWinner(section), await FinalistsAsync()],
                _ => (Snapshot[])[section],
            });
        }

        return converted;
    }

    /// <summary>It came first, and held the draws at the winner too.</summary>
    private async Task<Snapshot> ConvertBestAsync(Snapshot section)
    {
        using var reader = section.Open(1);
        var fitness = Fitness.Read(reader);
        var point = reader.ReadDoubles();
        var move = ReadMove(reader);
        double[]? goals = null;
        if (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            goals = reader.ReadOptionalDoubles();
            _winner = reader.ReadOptional(ReadDraws);
            _confirmed = reader.ReadOptional(ReadDraws);
        }

        var record = await NumberedAsync([new ScoredTrial(move, point, Outcome.Of(fitness, goals: goals))]);
        return Snapshot.Of(section.Name, 2, record[0].Write);
    }

    private async Task<Snapshot> ConvertFrontAsync(Snapshot section)
    {
        using var reader = section.Open(1);
        var members = await NumberedAsync(reader.ReadList(ReadFrontMember));
        return Snapshot.Of(section.Name, 2, writer => writer.WriteList(members, member => member.Write(writer)));
    }

    /// <summary>The winner's point stood right before the counters, and is now among the finalists.</summary>
    private Snapshot WithoutWinner(Snapshot section)
    {
        var winnerBytes = BinaryFormat.ToBytes(writer => writer.WriteOptionalDoubles(_winner?.Point)).Length;
        return new(section.Name, 2, [.. section.State[..^(winnerBytes + CounterBytes)], .. section.State[^CounterBytes..]]);
    }

    private async Task<Snapshot> FinalistsAsync()
    {
        var chosen = await NumberedAsync(_winner);
        var confirmed = await NumberedAsync(_confirmed);
        return Snapshot.Of("finalists", 1, writer =>
        {
            writer.WriteList(chosen, draws => draws.Write(writer));
            writer.WriteList(confirmed, draws => draws.Write(writer));
        });
    }

    private async Task<Draws[]> NumberedAsync(OlderDraws? older)
    {
        if (older is null)
        {
            return [];
        }

        var draws = new Draws(older.Point);
        foreach (var draw in await NumberedAsync(older.Results))
        {
            draws.Add(draw.Id, draw.Outcome);
        }

        return [draws];
    }

    private async Task<List<ScoredTrial>> NumberedAsync(List<ScoredTrial> results)
    {
        var stored = await run.Session.FindPointsAsync(run.Id, results.ConvertAll(result => result.Point), long.MaxValue);
        var byMove = stored.ToLookup(entry => (entry.Iteration, entry.Particle, Fingerprint.Of(entry.Point)));
        return results.ConvertAll(result => result with { Id = IdOf(result) });

        // A noisy run may have imported several draws of one point, which only their values tell apart.
        TrialId IdOf(ScoredTrial result) => byMove[(result.Id.Iteration, result.Id.Particle, Fingerprint.Of(result.Point))]
            .MinBy(entry => Math.Abs(Math.Abs(entry.Evaluation.Value) - Math.Abs(result.Fitness.Value)))?.Id ?? result.Id;
    }

    private sealed record OlderDraws(double[] Point, List<ScoredTrial> Results);
}
