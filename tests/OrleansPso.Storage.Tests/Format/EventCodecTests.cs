using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class EventCodecTests
{
    // Trial, iteration, particle and point; status, value and violation; silo, start and seconds; then each field after its tag.
    private const string ResultFields = "09" + "03" + "04" + "01000000000000F03F"
        + "02" + "00000000000000C0" + "000000000000E03F"
        + "0173" + "0700000000000000" + "0000000000000000"
        + "0100" + "0201000000000000F03F" + "030200000000000000C0000000000000E03F" + "040161" + "0502C3A9" + "060162" + "070163" + "080164" + "09060472696E67" + "00";

    private static readonly JournalEntry Result = new(
        Sequence: 8,
        Batch: 7,
        Number: 6,
        new TrialId(9, 3, 4),
        Point: [1],
        new Evaluation(TrialState.Timeout, Value: -2, Violation: 0.5, Constraints: [], Outputs: "a", Error: "é", KeptDirectory: "b")
        {
            Goals = [1],
            Residuals = [-2, 0.5],
            Sides = "c",
            Fit = "d",
        },
        Silo: "s",
        DateTimeOffset.UnixEpoch.AddTicks(7),
        Seconds: 0)
    { Neighborhood = new(6, "ring") };

    private static readonly (JournalEvent Event, string Bytes)[] Events =
    [
        (Result, "00" + "080706" + ResultFields),
        (new ResultImported(8, 7, 6, "a", Result), "01" + "080706" + "0161" + ResultFields),
        (new FailureRetracted(8, 7, 6, Position: 9, IsReplaced: true), "02" + "080706" + "0901"),
        (new SwarmResized(8, 7, 6, Particles: 300), "03" + "080706" + "AC02"),
        (new ConfirmationPlanned(8, 7, 6, Draws: 300), "06" + "080706" + "AC02"),
        (new TrialHandedOut(8, 7, 6, new(new(9, 3, 4), [1])), "07" + "080706" + "090304" + "01000000000000F03F"),
        (new TrialsRenumbered(8, 7, 6, LastTrial: 300), "08" + "080706" + "AC02"),
    ];

    [Fact]
    public void Each_kind_of_event_has_the_bytes_of_format_3_both_ways() => Assert.All(Events, each =>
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
