namespace OrleansPso.Core.Trials;

/// <summary>Where a launch stands.</summary>
internal enum LaunchState
{
    /// <summary>It is in line for a slot.</summary>
    Waiting,

    /// <summary>Its holder works on it.</summary>
    Leased,

    /// <summary>It has failed, and its holder may be to blame.</summary>
    InDoubt,

    /// <summary>It gave its trial's result, or was given up.</summary>
    Ended,
}

/// <summary>One try to have a trial evaluated. One that is lost, or whose failure is not believed, is followed by another.</summary>
internal sealed class Launch
{
    public Launch(OpenTrial trial)
    {
        Trial = trial;
        Place = new(this);
    }

    public OpenTrial Trial { get; set; }

    public LaunchState State { get; set; }

    /// <summary>Null unless it is leased.</summary>
    public Leaseholder? Holder { get; set; }

    /// <summary>Where an earlier launch has failed, if this one is to give a second opinion.</summary>
    public Leaseholder? FailedOn { get; init; }

    /// <summary>In the <see cref="LaunchQueue"/>, while it waits.</summary>
    public LinkedListNode<Launch> Place { get; }
}

/// <summary>Whoever evaluates launches, such as a silo.</summary>
internal abstract class Leaseholder
{
    public HashSet<Launch> Leases { get; } = [];
}
