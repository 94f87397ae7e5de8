using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class DurationsTests
{
    [Theory]
    [InlineData("90", 90)]
    [InlineData("0.5", 0.5)]
    [InlineData("\"90\"", 90)]
    [InlineData("\"90s\"", 90)]
    [InlineData("\"250ms\"", 0.25)]
    [InlineData("\"1h30m\"", 5400)]
    [InlineData("\"1 h 30 min\"", 5400)]
    [InlineData("\"1.5 Hours\"", 5400)]
    [InlineData("\"2d\"", 172_800)]
    [InlineData("\"48:00:00\"", 172_800)]
    [InlineData("01:30:00", 5400)]
    public void A_time_is_read_as_people_write_it(string written, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), Read($"{Simulated}timeout = {written}").Objective.Timeout);

    [Theory]
    [InlineData("\"soon\"")]
    [InlineData("\"10:30\"")]
    [InlineData("\"1h30\"")]
    [InlineData("\"1,5h\"")]
    [InlineData("\"5 parsecs\"")]
    [InlineData("0")]
    [InlineData("\"-5s\"")]
    [InlineData("1e300")]
    [InlineData("true")]
    public void A_doubtful_time_is_refused(string written) =>
        AssertRefused(() => Read($"{Simulated}timeout = {written}"), "p.toml:6", "objective.timeout must be", written);
}
