namespace OrleansPso.Server.Protocol;

/// <summary>
/// Numbers a coordinator's call to a particle or neighborhood. A grain answers only the call that follows the last one it answered.
/// So one that was lost with its silo, or is a duplicate activation, refuses, and is sent its state again.
/// </summary>
/// <param name="Epoch">The coordinator's.</param>
/// <param name="Number">Rises with each new call. One that timed out is sent again with the same number, and gets the first one's answer.</param>
/// <param name="Previous">The number of the last call to this grain, or 0 in a call that restores it.</param>
[GenerateSerializer, Immutable, Alias("pso.call-number")]
internal readonly record struct CallNumber(long Epoch, long Number, long Previous)
{
    public bool Restores => Previous == 0;

    public bool Follows(CallNumber last) => Restores ? (Epoch, Number).CompareTo((last.Epoch, last.Number)) > 0 : Epoch == last.Epoch && Previous == last.Number;
}
