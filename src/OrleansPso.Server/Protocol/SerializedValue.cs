using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Server.Protocol;

/// <summary>
/// Carries a value of Core, which knows nothing of Orleans. Within a silo it passes by reference, so nobody may change it;
/// between silos it travels in Core's own binary format.
/// </summary>
[GenerateSerializer, Immutable, Alias("pso.parcel")]
internal sealed class SerializedValue
{
    [NonSerialized]
    private object? _value;

    [NonSerialized]
    private byte[]? _bytes;

    [Id(0)]
    public byte[] Bytes
    {
        get => _bytes ??= Pack();
        set => _bytes = value;
    }

    public static SerializedValue Of(ParticleState state) => new() { _value = state };

    public static SerializedValue Of(StepParameters parameters) => new() { _value = parameters };

    public static SerializedValue Of(NeighborhoodBest guide) => new() { _value = guide };

    public ParticleState AsState() => Open(ParticleState.Read);

    public StepParameters AsDirective() => Open(StepParameters.Read);

    public NeighborhoodBest AsGuide() => Open(NeighborhoodBest.Read);

    private T Open<T>(Func<BinaryReader, T> read)
        where T : class => (T)(_value ??= read(new BinaryReader(new MemoryStream(Bytes))));

    private byte[] Pack()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Action<BinaryWriter> write = _value switch
        {
            ParticleState state => state.Write,
            StepParameters parameters => parameters.Write,
            NeighborhoodBest guide => guide.Write,
            _ => throw new InvalidOperationException("The parcel is empty."),
        };
        write(writer);
        return stream.ToArray();
    }
}
