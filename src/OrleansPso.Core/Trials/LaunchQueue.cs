namespace OrleansPso.Core.Trials;

/// <summary>The line in which launches wait for a slot. Every change of a launch's state goes through here.</summary>
internal sealed class LaunchQueue
{
    private readonly LinkedList<Launch> _waiting = [];

    public int Waiting => _waiting.Count;

    public int Leased { get; private set; }

    /// <summary>First in line first.</summary>
    public List<Launch> WaitingLaunches() => [.. _waiting];

    /// <summary>The first in line that has not failed on a holder, or the first of all if that is null.</summary>
    public Launch? Next(Leaseholder? notFailedOn)
    {
        var place = _waiting.First;
        while (notFailedOn is not null && place?.Value.FailedOn == notFailedOn)
        {
            place = place.Next;
        }

        return place?.Value;
    }

    public void Add(OpenTrial trial) => _waiting.AddLast(Begin(new Launch(trial)).Place);

    public void Lease(Launch launch, Leaseholder holder)
    {
        Change(launch, LaunchState.Leased);
        launch.Holder = holder;
        launch.Trial.State = TrialState.Running;
        holder.Leases.Add(launch);
        Leased++;
    }

    public void Doubt(Launch launch)
    {
        Change(launch, LaunchState.InDoubt);
        launch.Trial.State = TrialState.Running;
    }

    public void End(Launch launch) => Change(launch, LaunchState.Ended);

    /// <summary>Gives a launch up for another. That is first in line, since the swarm has waited longest for it.</summary>
    /// <param name="launch">It has not ended.</param>
    /// <param name="failedOn">Who should not get the new one, if it is a second opinion.</param>
    public void Relaunch(Launch launch, Leaseholder? failedOn = null)
    {
        End(launch);
        _waiting.AddFirst(Begin(new Launch(launch.Trial) { FailedOn = failedOn ?? launch.FailedOn }).Place);
    }

    private static Launch Begin(Launch launch)
    {
        launch.Trial.Launches.Add(launch);
        launch.Trial.State = TrialState.Waiting;
        return launch;
    }

    private void Change(Launch launch, LaunchState state)
    {
        if (launch.State == LaunchState.Waiting)
        {
            _waiting.Remove(launch.Place);
        }

        if (launch.Holder is { } holder)
        {
            holder.Leases.Remove(launch);
            launch.Holder = null;
            Leased--;
        }

        launch.State = state;
    }
}
