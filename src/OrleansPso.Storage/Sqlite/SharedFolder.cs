namespace OrleansPso.Storage.Sqlite;

/// <summary>Keeps a store safe on a network file system, where several machines may open it.</summary>
internal static class SharedFolder
{
    // The file server sees the folder as a local one, and must treat it as the others do.
    private const string SharedMark = "shared";
    private const string MachineMark = "machine";

    /// <summary>Returns whether the folder is shared. Where its locks stop at each machine, the first machine to come keeps it.</summary>
    /// <exception cref="IOException">Another machine has it.</exception>
    public static bool Prepare(string directory, Mount mount, string machine)
    {
        var (shared, owner) = (Path.Combine(directory, SharedMark), Path.Combine(directory, MachineMark));
        if (mount.IsNetwork)
        {
            CreateOnce(shared, "");
            if (!mount.SharesLocks)
            {
                CreateOnce(owner, machine);
            }
        }

        if (File.Exists(owner) && File.ReadAllText(owner).Trim() is var other && other != machine)
        {
            throw new IOException(
                $"the machine '{other}' uses it, on a network file system whose locks don't reach other machines."
                + $" If no pso runs there any more, delete {owner}. Otherwise run this there, or choose another folder with --store.");
        }

        return File.Exists(shared);
    }

    /// <summary>Nobody sees it half written.</summary>
    private static void CreateOnce(string path, string text)
    {
        if (File.Exists(path))
        {
            return;
        }

        var draft = $"{path}-{Guid.NewGuid():N}";
        File.WriteAllText(draft, text);
        try
        {
            File.Move(draft, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            File.Delete(draft);
        }
    }
}
