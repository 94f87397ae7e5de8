namespace OrleansPso;

/// <summary>What the coordinator fits once and every particle reads, through <see cref="Directive.Model"/>. Immutable.</summary>
internal sealed class SharedModel(double[] values)
{
    public static SharedModel Read(BinaryReader reader) => new(reader.ReadDoubles());

    public void Write(BinaryWriter writer) => writer.WriteDoubles(values);
}
