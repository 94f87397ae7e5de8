using System.IO.Enumeration;
using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>Reads deploy/Dockerfile and .dockerignore, so that a test can do by hand what a container engine would.</summary>
internal static class Dockerfile
{
    private static readonly ILookup<string, string> Instructions = File.ReadAllText(Repository.PathOf("deploy/Dockerfile"))
        .Replace("\\\n", " ").Split('\n').Select(line => line.Split(' ', 2)).Where(parts => parts.Length == 2).ToLookup(parts => parts[0], parts => parts[1]);

    private static readonly string[] IgnoreRules = [.. File.ReadAllLines(Repository.PathOf(".dockerignore")).Where(line => line is [not '#', ..])];

    public static string[] Publish => Instructions["RUN"].Single(command => command.StartsWith("dotnet publish", StringComparison.Ordinal)).Split(' ');

    public static string[] Entrypoint => ExecForm("ENTRYPOINT");

    public static string[] Command => ExecForm("CMD");

    public static string[] HealthCheck => ExecForm("HEALTHCHECK");

    public static string User => Instructions["USER"].Last();

    /// <summary>Whether a file or folder is sent to the build: the last rule that matches it, or a folder above it, decides.</summary>
    public static bool IsInContext(string path) => IgnoreRules.LastOrDefault(rule => Matches(rule.TrimStart('!'), path.Split('/'))) is null or ['!', ..];

    public static void CopyContext(string to, string folder = "")
    {
        Directory.CreateDirectory(Path.Combine(to, folder));
        foreach (var entry in new DirectoryInfo(Repository.PathOf(folder)).EnumerateFileSystemInfos().Where(entry => IsInContext(folder + entry.Name)))
        {
            if (entry is FileInfo file)
            {
                file.CopyTo(Path.Combine(to, folder, file.Name));
            }
            else
            {
                CopyContext(to, $"{folder}{entry.Name}/");
            }
        }
    }

    private static bool Matches(string rule, string[] parts) => rule.Split('/') switch
    {
        [var name] => FileSystemName.MatchesSimpleExpression(name, parts[0]),
        ["**", var name] => parts.Any(part => FileSystemName.MatchesSimpleExpression(name, part)),
        _ => throw new NotSupportedException($"Teach this test the rule '{rule}'."),
    };

    private static string[] ExecForm(string instruction)
    {
        var text = Instructions[instruction].Single();
        return JsonSerializer.Deserialize<string[]>(text[text.IndexOf('[')..])!;
    }
}
