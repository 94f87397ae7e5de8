using OrleansPso.Core.Serialization;

namespace OrleansPso.Server.Protocol;

/// <summary>
/// Carries a value of Core, which knows nothing of Orleans. Within a silo it passes by reference, so nobody may change it;
/// between silos it travels in Core's own binary format.
/// </summary>
[GenerateSerializer, Immutable, Alias("pso.value")]
internal sealed class SerializedValue
{
    [NonSerialized]
    private IWritable? _value;

    [NonSerialized]
    private byte[]? _bytes;

    [Id(0)]
    public byte[] Bytes
    {
        get => _bytes ?? BinaryFormat.ToBytes(_value!.Write);
        set => _bytes = value;
    }

    public static SerializedValue Of(IWritable value) => new() { _value = value };

    public T Open<T>(Func<BinaryReader, T> read)
        where T : class, IWritable => (T)(_value ??= read(BinaryFormat.ReaderOf(_bytes!)));
}
