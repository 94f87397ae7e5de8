using System.Data.Common;
using System.Text.Json;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Errors;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>Copies a run's journal into today's table, and numbers the results that count in their order.</summary>
internal sealed class OlderJournal(OlderRun run, AppendRows append)
{
    private const int MostRowsAtOnce = 2000;
    private const int MostBytesAtOnce = 16 << 20;

    private long _lastTrial;

    /// <summary>Returns the highest number.</summary>
    public async Task<long> CopyAsync()
    {
        var page = await ReadPageAsync(after: 0, limit: 1);
        while (page.Count > 0)
        {
            var rows = new JournalRow[page.Count];
            for (var i = 0; i < rows.Length; i++)
            {
                rows[i] = await ConvertAsync(page[i]);
            }

            await append(run.Session, run.Number, rows);

            // The pages grow step by step, since a small first event says little of those after it.
            var fitting = MostBytesAtOnce / Math.Max(1, page.Max(row => row.Blob.Length));
            page = await ReadPageAsync(page[^1].Sequence, Math.Clamp(Math.Min(fitting, 8 * page.Count), 1, MostRowsAtOnce));
        }

        return _lastTrial;
    }

    private static JournalRow ReadRow(DbDataReader row) => new(
        row.GetInt64(0), (EventKind)row.GetInt32(1), row.GetInt64(2), new TrialId(0, row.GetInt64(3), row.GetInt32(4)), row.GetInt64(5), row.GetFieldValue<byte[]>(6));

    private Task<IReadOnlyList<JournalRow>> ReadPageAsync(long after, int limit) => run.Session.QueryAsync(
        $"""
        SELECT sequence, kind, coalesce(results, sequence), iteration, particle, fingerprint, entry FROM {OlderTables.Journal}
        WHERE run = @1 AND sequence > @2 ORDER BY sequence LIMIT @3
        """,
        ReadRow, run.Number, after, limit);

    private async ValueTask<JournalRow> ConvertAsync(JournalRow row)
    {
        var counts = row.Kind is EventKind.Result or EventKind.Imported;
        var id = row.Id with { Number = counts ? ++_lastTrial : 0 };
        try
        {
            var converted = OlderEvents.Decode(row.Blob) switch
            {
                JournalEntry entry => await WithBothSidesAsync(entry with { Id = id }, isFormat1: row.Blob[0] != 0),
                ResultImported imported => imported with { Result = imported.Result with { Id = id } },
                var other => other,
            };
            return row with { Id = id, Blob = EventCodec.Encode(converted) };
        }
        catch (InvalidDataException)
        {
            // Behind a byte that is no kind, so that it can't pass for an event of today's.
            return row with { Id = id, Blob = [byte.MaxValue, .. row.Blob] };
        }
    }

    /// <summary>Format 1 has only the larger of the two excesses of an equality.</summary>
    private async ValueTask<JournalEntry> WithBothSidesAsync(JournalEntry entry, bool isFormat1)
    {
        if (!isFormat1 || entry.Evaluation.Constraints is not { } stored || await run.ReadProblemAsync() is not { } problem)
        {
            return entry;
        }

        if (stored.Length == problem.Constraints.OverOutputsCount)
        {
            return entry;
        }

        try
        {
            var both = problem.Constraints.MeasureOutputs(entry.Point, JsonElement.Parse(entry.Evaluation.Outputs ?? "{}"));
            return entry with { Evaluation = entry.Evaluation with { Constraints = both } };
        }
        catch (Exception error) when (error is ExpressionException or JsonException)
        {
            return entry;
        }
    }
}
