namespace OrleansPso.TestKit;

/// <summary>Paths in and beside the checkout.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Other people's data sets, which are not committed: <c>PSO_REFERENCE</c>, or <c>../shared/reference</c>.</summary>
    public static string ReferenceData { get; } =
        Environment.GetEnvironmentVariable("PSO_REFERENCE") ?? Path.GetFullPath(Path.Combine(Root, "..", "shared", "reference"));

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    private static string FindRoot()
    {
        for (var directory = new DirectoryInfo(AppContext.BaseDirectory); directory is not null; directory = directory.Parent)
        {
            if (File.Exists(Path.Combine(directory.FullName, "OrleansPso.sln")))
            {
                return directory.FullName;
            }
        }

        throw new InvalidOperationException($"No OrleansPso.sln above {AppContext.BaseDirectory}.");
    }
}
