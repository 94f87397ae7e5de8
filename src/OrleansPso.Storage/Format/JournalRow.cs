using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>An event as the columns of the journal. All but the blob are only there to be indexed, and are 0 where they don't apply.</summary>
internal readonly record struct JournalRow(long Sequence, EventKind Kind, long Results, TrialId Id, long PointKey, byte[] Blob)
{
    public const string Columns = "sequence, kind, results, trial, iteration, particle, fingerprint, entry";

    public static JournalRow[] Of(IReadOnlyList<JournalEvent> events) => [.. events.Zip(EventCodec.Encode(events), Of)];

    private static JournalRow Of(JournalEvent happened, byte[] blob)
    {
        var result = JournalEntry.In(happened);
        var pointKey = result is null ? 0 : StoreFormat.IndexKey(Fingerprint.Of(result.Point));
        return new(happened.Sequence, EventCodec.KindOf(happened), happened.Number, result?.Id ?? default, pointKey, blob);
    }
}
