namespace OrleansPso.Cli.Tests;

internal static class Archives
{
    /// <summary>The unpacked folder of an archive that <c>deploy/build-archives</c> has made.</summary>
    public static string FolderFor(string platform)
    {
        var folder = Environment.GetEnvironmentVariable("PSO_ARCHIVES") is { } all ? Directory.GetDirectories(all, $"pso-*-{platform}").SingleOrDefault() : null;
        Needs.That(folder is not null, $"needs the archive for {platform}, unpacked in the folder that PSO_ARCHIVES names");
        return folder!;
    }
}
