using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>Knows which particles are idle and which are under way, and gives each move its iteration and its start point.</summary>
internal sealed class MoveSchedule(SwarmSetup setup, ParticleTable particles)
{
    private readonly ParticleQueue _idle = new();

    // For each particle: the iteration of its next move, and the neighborhood that guided it while it is under way.
    private (long NextIteration, NeighborhoodId? MovedIn)[] _turns = [];
    private int _size;

    // Null while the swarm has had one size, in which each start point has its own particle and iteration.
    private Queue<int>? _startsLeft;

    /// <summary>The particles of the swarm that are ready to move, ascending.</summary>
    public ReadOnlySpan<int> Idle => _idle.Entries;

    public int UnderWay { get; private set; }

    /// <summary>Null unless the particle has moved and has not yet accepted its outcome.</summary>
    public NeighborhoodId? MovedIn(int particle) => _turns[particle].MovedIn;

    /// <summary>A particle that joins begins in the swarm's <paramref name="iteration"/>. One that leaves finishes the move that it has made.</summary>
    public void Resize(int size, long iteration)
    {
        if (_size > 0 && size != _size)
        {
            _startsLeft ??= StartsFrom(particle => _turns[particle].NextIteration);
        }

        Array.Resize(ref _turns, particles.Count);
        foreach (ref var turn in _turns.AsSpan(Math.Min(_size, size)..size))
        {
            turn.NextIteration = Math.Max(turn.NextIteration, iteration);
        }

        _size = size;
        FindIdle();
    }

    /// <summary>Gives up every move that is under way. Start points that may have been among those get another turn.</summary>
    public void StartOver(long iteration)
    {
        _startsLeft ??= StartsFrom(_ => iteration - 1);
        Array.Fill(_turns, (iteration, null));
        FindIdle();
    }

    public Mover Begin(int particle)
    {
        var iteration = _turns[particle].NextIteration++;
        return new(particle, iteration, setup.Starts.Count == 0 ? -1 : TakeStart(particle, iteration), particles[particle]);
    }

    public void Moved(int particle, NeighborhoodId neighborhood) => _turns[particle].MovedIn = neighborhood;

    /// <summary>The first idle particles have moved.</summary>
    public void Depart(int count)
    {
        _idle.Drop(count);
        UnderWay += count;
    }

    public void Return(ReadOnlySpan<int> wave)
    {
        foreach (var particle in wave)
        {
            _turns[particle].MovedIn = null;
            if (particle < _size)
            {
                _idle.Add(particle);
            }
        }

        UnderWay -= wave.Length;
        _idle.Sort();
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_size);
        if (writer.WritePresence(_startsLeft))
        {
            writer.WriteList(_startsLeft, writer.Write);
        }

        writer.WriteList(_turns, turn =>
        {
            writer.Write(turn.NextIteration);
            writer.WriteOptional(turn.MovedIn);
        });
    }

    public void Read(BinaryReader reader)
    {
        (_size, _startsLeft) = (reader.ReadInt32(), reader.ReadOptional(_ => new Queue<int>(reader.ReadList(_ => reader.ReadInt32()))));
        _turns = [.. reader.ReadList(_ => (reader.ReadInt64(), reader.ReadOptional(NeighborhoodId.Read)))];
        particles.Grow(_turns.Length);
        FindIdle();
    }

    private int TakeStart(int particle, long iteration)
    {
        var start = _startsLeft is null ? ((iteration - 1) * _size) + particle : _startsLeft.TryDequeue(out var next) ? next : int.MaxValue;
        return start < setup.Starts.Count ? (int)start : -1;
    }

    /// <summary>The start points that each particle would have had from some iteration on.</summary>
    private Queue<int> StartsFrom(Func<int, long> iterationOf) =>
        new(Enumerable.Range(0, setup.Starts.Count).Where(start => (start / _size) + 1 >= iterationOf(start % _size)));

    private void FindIdle()
    {
        _idle.Drop(_idle.Count);
        UnderWay = _turns.Count(turn => turn.MovedIn is not null);
        foreach (var particle in Enumerable.Range(0, _size).Where(particle => MovedIn(particle) is null))
        {
            _idle.Add(particle);
        }
    }
}
