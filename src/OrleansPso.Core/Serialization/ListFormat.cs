namespace OrleansPso.Core.Serialization;

/// <summary>Writes and reads a list as its length and then its items.</summary>
internal static class ListFormat
{
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = new List<T>();
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            items.Add(read(reader));
        }

        return items;
    }
}
