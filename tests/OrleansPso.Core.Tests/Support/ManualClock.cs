namespace OrleansPso.Core.Tests;

internal sealed class ManualClock : TimeProvider
{
    public long Seconds { get; set; }

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => Seconds;
}
