using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class EntryCodecTests
{
    private static readonly JournalEntry Entry = new(
        Sequence: 300, Batch: 2, Iteration: 3, Particle: 4, Point: [1],
        new Evaluation(EvaluationStatus.Timeout, Value: -2, Violation: 0.5, Constraints: [], Outputs: null, Error: "é", KeptDirectory: null),
        Silo: "s", DateTimeOffset.UnixEpoch.AddTicks(7), Seconds: 0);

    [Fact]
    public void The_bytes_are_those_of_format_version_1()
    {
        string[] fields =
        [
            "AC02", "02", "03", "04", "01000000000000F03F",
            "02", "00000000000000C0", "000000000000E03F", "0100", "00", "0102C3A9", "00",
            "0173", "0700000000000000", "0000000000000000",
        ];

        Assert.Equal(string.Concat(fields), Convert.ToHexString(EntryCodec.Encode(Entry)));
    }

    [Fact]
    public void A_cut_blob_is_reported_as_damage()
    {
        var blob = EntryCodec.Encode(Entry);

        Assert.All(Enumerable.Range(0, blob.Length), length => Assert.Throws<InvalidDataException>(() => EntryCodec.Decode(blob[..length])));
    }
}
