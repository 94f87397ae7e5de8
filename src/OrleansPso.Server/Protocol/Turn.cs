namespace OrleansPso.Server.Protocol;

/// <summary>
/// Numbers a coordinator's calls to one grain. A grain answers only the call that follows the last one it answered. So one that
/// was lost with its silo, is a duplicate, or has heard from another coordinator answers null, and is sent its state again.
/// </summary>
[GenerateSerializer, Immutable, Alias("pso.turn")]
internal readonly record struct Turn(long Epoch, long Number, bool Restores)
{
    public bool Follows(Turn last) => Epoch == last.Epoch && Number == last.Number + 1;
}
