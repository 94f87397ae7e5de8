namespace OrleansPso.Core.Coordination;

/// <summary>The particles whose points need an evaluation. A ticket is open until its result is recorded, and is taken once, oldest first.</summary>
internal sealed class Tickets(int particles)
{
    private readonly ParticleQueue _waiting = new(particles);

    // When each particle's ticket was taken, from 1; 0 if it holds no taken one.
    private readonly long[] _takenAt = new long[particles];
    private long _takings;

    public int Taken { get; private set; }

    public int Open => Taken + _waiting.Count;

    public void Issue(int particle) => _waiting.Add(particle);

    public bool TryTake(out int particle)
    {
        if (_waiting.Count == 0)
        {
            particle = -1;
            return false;
        }

        particle = _waiting.Take();
        _takenAt[particle] = ++_takings;
        Taken++;
        return true;
    }

    public void Close(int particle)
    {
        if (_takenAt[particle] == 0)
        {
            throw new InvalidOperationException("A result was recorded for a particle whose ticket is not out.");
        }

        _takenAt[particle] = 0;
        Taken--;
    }

    /// <summary>The open tickets in the order of their issue, taken or not.</summary>
    public int[] InOrder() =>
        [.. Enumerable.Range(0, particles).Where(particle => _takenAt[particle] > 0).OrderBy(particle => _takenAt[particle]), .. _waiting.Entries];
}
