using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.OlderFormats;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class OlderEventsTests
{
    // Iteration, particle and point; the evaluation; silo, start and seconds.
    private const string Format1Fields = "03" + "04" + "01000000000000F03F"
        + "02" + "00000000000000C0" + "000000000000E03F" + "0100" + "00" + "0102C3A9" + "00"
        + "0173" + "0700000000000000" + "0000000000000000";

    private const string Format2Result =
        "0000" + "AC02" + "02" + "05" + Format1Fields + "09" + "01060472696E67" + "0101000000000000F03F" + "010200000000000000C0000000000000E03F";

    private static readonly JournalEntry OfFormat1 = new(
        Sequence: 300, Batch: 2, Number: 300, new TrialId(0, Iteration: 3, Particle: 4), Point: [1],
        new Evaluation(TrialState.Timeout, Value: -2, Violation: 0.5, Constraints: [], Outputs: null, Error: "é", KeptDirectory: null),
        Silo: "s", DateTimeOffset.UnixEpoch.AddTicks(7), Seconds: 0);

    private static readonly JournalEntry OfFormat2 = OfFormat1 with
    {
        Number = 5,
        Neighborhood = new(6, "ring"),
        Evaluation = OfFormat1.Evaluation with { Goals = [1], Residuals = [-2, 0.5] },
    };

    private static readonly (JournalEvent Event, string Bytes)[] Events =
    [
        (OfFormat1, "AC02" + "02" + Format1Fields),
        (OfFormat2, Format2Result),
        (new ResultImported(8, 7, 6, "a", OfFormat2), "0001" + "080706" + "0161" + Format2Result),
        (new FailureRetracted(8, 7, 6, Position: 9, IsReplaced: true), "0002" + "080706" + "0901"),
        (new SwarmResized(8, 7, 6, Particles: 300), "0003" + "080706" + "AC02"),
        (new ConfirmationPlanned(8, 7, 6, Draws: 300), "0006" + "080706" + "AC02"),
    ];

    [Fact]
    public void Each_kind_of_event_of_formats_1_and_2_is_read() =>
        Assert.All(Events, each => Assert.Equivalent(each.Event, OlderEvents.Decode(Convert.FromHexString(each.Bytes)), strict: true));

    [Fact]
    public void A_cut_blob_is_reported_as_damage()
    {
        foreach (var blob in Events.Select(each => Convert.FromHexString(each.Bytes)))
        {
            Assert.All(Enumerable.Range(0, blob.Length), length => Assert.Throws<InvalidDataException>(() => OlderEvents.Decode(blob[..length])));
        }
    }
}
