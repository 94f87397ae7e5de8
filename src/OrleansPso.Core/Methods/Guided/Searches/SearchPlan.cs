namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The searches that a neighborhood can make. Checkpoints store the numbers.</summary>
internal enum SearchKind : byte
{
    /// <summary>CMA-ES from the middle of the bounds, or from the best start, after a first batch from anywhere.</summary>
    First = 0,

    /// <summary>CMA-ES from the best of some results that are known already.</summary>
    Resumed = 1,

    /// <summary>CMA-ES from anywhere, wide and in large batches, which see through small dips.</summary>
    Global = 2,

    /// <summary>CMA-ES from anywhere, narrow and in small batches, which finds the nearest basin quickly.</summary>
    Local = 3,

    /// <summary>CMA-ES close around the best point.</summary>
    Polish = 4,

    /// <summary>Changes one variable of the best point at a time.</summary>
    Coordinate = 5,
}

/// <summary>What a neighborhood is opened to do.</summary>
/// <param name="Kind">Its search.</param>
/// <param name="Results">How many results CMA-ES waits for between refits, at least, or how many a coordinate search takes in all.</param>
internal readonly record struct SearchPlan(SearchKind Kind, int Results)
{
    /// <summary>As users see it.</summary>
    public string Name => Kind switch
    {
        SearchKind.Local => "local-cma-es",
        SearchKind.Polish => "polish",
        SearchKind.Coordinate => "coordinate",
        _ => "cma-es",
    };

    public static SearchPlan Read(BinaryReader reader) => new((SearchKind)reader.ReadByte(), reader.ReadInt32());

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Kind);
        writer.Write(Results);
    }
}
