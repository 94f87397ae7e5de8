namespace OrleansPso.Storage.Errors;

/// <summary>A commit came from a coordinator that no longer holds the run's epoch. Nothing of it was written.</summary>
internal sealed class SupersededException() : StoreException("The run was taken over, stopped or deleted.");
