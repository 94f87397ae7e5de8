using System.Collections.Frozen;
using System.IO.Compression;

namespace OrleansPso.Web.Pages;

/// <summary>The files of the Assets folder, and plotly.js, all embedded under their bare names.</summary>
internal static class Assets
{
    public const string Plotly = "plotly.min.js";

    private static readonly FrozenDictionary<string, string> Texts = typeof(Assets).Assembly.GetManifestResourceNames()
        .Where(name => !name.StartsWith(Plotly, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name, name =>
        {
            using var reader = new StreamReader(Open(name));
            return reader.ReadToEnd();
        });

    /// <summary>The names of our own scripts, which are modules.</summary>
    public static IReadOnlyList<string> Scripts { get; } = [.. Texts.Keys.Where(name => name.EndsWith(".js", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];

    public static string Styles { get; } = Texts["base.css"] + Texts["layout.css"] + Texts["run.css"];

    public static string Text(string name) => Texts[name];

    public static Stream OpenGzippedPlotly() => Open(Plotly + ".gz");

    public static Stream OpenPlotly() => new GZipStream(OpenGzippedPlotly(), CompressionMode.Decompress);

    private static Stream Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name)!;
}
