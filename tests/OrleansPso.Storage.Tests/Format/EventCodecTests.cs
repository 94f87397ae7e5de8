using OrleansPso.Problems.Model;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class EventCodecTests
{
    // Iteration, particle and point; the evaluation; silo, start and seconds.
    private const string Format1Fields = "03" + "04" + "01000000000000F03F"
        + "02" + "00000000000000C0" + "000000000000E03F" + "0100" + "00" + "0102C3A9" + "00"
        + "0173" + "0700000000000000" + "0000000000000000";

    private static readonly JournalEntry Old = new(
        Sequence: 300, Batch: 2, Iteration: 3, Particle: 4, Point: [1],
        new Evaluation(EvaluationStatus.Timeout, Value: -2, Violation: 0.5, Constraints: [], Outputs: null, Error: "é", KeptDirectory: null),
        Silo: "s", DateTimeOffset.UnixEpoch.AddTicks(7), Seconds: 0);

    private static readonly JournalEntry New = Old with
    {
        Number = 5,
        Id = 9,
        Neighborhood = new(6, "ring"),
        Evaluation = Old.Evaluation with { Goals = [1], Residuals = [-2, 0.5] },
    };

    private static readonly string NewBytes =
        "0000" + "AC02" + "02" + "05" + Format1Fields + "09" + "01060472696E67" + "0101000000000000F03F" + "010200000000000000C0000000000000E03F";

    private static readonly (JournalEvent Event, string Bytes)[] Events =
    [
        (New, NewBytes),
        (new ResultImported(8, 7, 6, "a", New), "0001" + "080706" + "0161" + NewBytes),
        (new FailureRetracted(8, 7, 6, Position: 9, IsReplaced: true), "0002" + "080706" + "0901"),
        (new SwarmResized(8, 7, 6, Particles: 300), "0003" + "080706" + "AC02"),
        (new ConfirmationPlanned(8, 7, 6, Draws: 300), "0006" + "080706" + "AC02"),
    ];

    [Fact]
    public void The_bytes_of_format_1_are_read_as_a_result()
    {
        var read = EventCodec.DecodeResult(Convert.FromHexString("AC02" + "02" + Format1Fields));

        Samples.AssertSame(Old, read);
        Assert.Equal((300, -300, null), (read.Number, read.Id, read.Neighborhood));
    }

    [Fact]
    public void Each_kind_of_event_has_the_bytes_of_format_2_both_ways() => Assert.All(Events, each =>
    {
        Assert.Equal(each.Bytes, Convert.ToHexString(EventCodec.Encode(each.Event)));
        Assert.Equivalent(each.Event, EventCodec.Decode(Convert.FromHexString(each.Bytes)), strict: true);
    });

    [Fact]
    public void A_cut_blob_is_reported_as_damage()
    {
        foreach (var blob in Events.Select(each => Convert.FromHexString(each.Bytes)))
        {
            Assert.All(Enumerable.Range(0, blob.Length), length => Assert.Throws<InvalidDataException>(() => EventCodec.Decode(blob[..length])));
        }
    }
}
