using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The positions that a search has proposed and has no results for yet, each with a note of what it was for.</summary>
internal sealed class InFlight<TNote>(NormalizedMetric metric)
    where TNote : class, IWritable
{
    private List<(double[] Position, TNote? Note)> _entries = [];

    public IEnumerable<double[]> Positions => _entries.Select(entry => entry.Position);

    public IEnumerable<TNote> Notes => _entries.Select(entry => entry.Note).OfType<TNote>();

    public void Add(double[] position, TNote? note) => _entries.Add((position, note));

    /// <summary>The note of the nearest position, since a particle may have been repaired or held back on its way.</summary>
    public TNote? Take(double[] landed)
    {
        var exact = _entries.FindIndex(entry => entry.Position.AsSpan().SequenceEqual(landed));
        var place = exact >= 0 || _entries.Count == 0 ? exact : _entries.Index().MinBy(entry => metric.Distance(entry.Item.Position, landed)).Index;
        if (place < 0)
        {
            return null;
        }

        var note = _entries[place].Note;
        _entries.RemoveAt(place);
        return note;
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_entries, entry =>
    {
        writer.WriteDoubles(entry.Position);
        writer.WriteOptional(entry.Note);
    });

    public void Read(BinaryReader reader, Func<BinaryReader, TNote> readNote) => _entries = reader.ReadList(_ => (reader.ReadDoubles(), reader.ReadOptional(readNote)));
}
