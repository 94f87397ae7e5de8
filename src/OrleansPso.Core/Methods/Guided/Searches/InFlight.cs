using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The positions that a search has proposed and has no results for yet, each with a note of what it was for. Oldest first.</summary>
internal sealed class InFlight<TNote>
    where TNote : class, IWritable
{
    private List<Entry> _entries = [];

    public IEnumerable<double[]> Positions => _entries.Select(entry => entry.Position);

    public IEnumerable<TNote> Notes => _entries.Select(entry => entry.Note).OfType<TNote>();

    /// <summary>A mover that has a start point goes there instead. Its result then says nothing about the proposal, so the note is dropped.</summary>
    public void Add(in Mover mover, double[] position, TNote? note)
    {
        var followsProposal = mover.Start < 0;
        _entries.Add(new(new MoveId(mover.Particle, mover.Iteration), position, followsProposal ? note : null));
    }

    /// <summary>Takes off the proposal that led to a result, wherever the particle has landed. Null if there is none, or it has no note.</summary>
    public TNote? Take(SharedResult result)
    {
        var place = _entries.FindIndex(entry => entry.Move == result.Move);
        if (place < 0)
        {
            return null;
        }

        var note = _entries[place].Note;
        _entries.RemoveAt(place);
        return note;
    }

    public void Clear() => _entries.Clear();

    public void Write(BinaryWriter writer) => writer.WriteList(_entries, entry =>
    {
        entry.Move.Write(writer);
        writer.WriteDoubles(entry.Position);
        writer.WriteOptional(entry.Note);
    });

    public void Read(BinaryReader reader, Func<BinaryReader, TNote> readNote) =>
        _entries = reader.ReadList(_ => new Entry(MoveId.Read(reader), reader.ReadDoubles(), reader.ReadOptional(readNote)));

    private sealed record Entry(MoveId Move, double[] Position, TNote? Note);
}
