using OrleansPso.Core.Space;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>An event as the columns of the journal. All but the blob are only there to be indexed, and are 0 where they don't apply.</summary>
internal readonly record struct JournalRow(long Sequence, int Kind, long Results, long Iteration, int Particle, long PointKey, byte[] Blob)
{
    public const string Columns = "sequence, kind, results, iteration, particle, fingerprint, entry";

    public static JournalRow[] Of(IReadOnlyList<JournalEvent> events) => [.. events.Zip(EventCodec.Encode(events), Of)];

    private static JournalRow Of(JournalEvent happened, byte[] blob) => (happened as JournalEntry ?? (happened as ResultImported)?.Result) is { } result
        ? new(happened.Sequence, EventCodec.KindOf(happened), happened.Number, result.Iteration, result.Particle, KeyOf(result.Point), blob)
        : new(happened.Sequence, EventCodec.KindOf(happened), happened.Number, 0, 0, 0, blob);

    private static long KeyOf(double[] point) => StoreFormat.IndexKey(Fingerprint.Of(point));
}
