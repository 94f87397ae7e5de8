namespace OrleansPso.Storage;

/// <summary>The store already has a run of that name.</summary>
public sealed class RunExistsException : StoreException
{
    internal RunExistsException(string name)
        : base($"A run named '{name}' already exists. Choose another name, resume that run, or delete it.")
    {
    }
}
