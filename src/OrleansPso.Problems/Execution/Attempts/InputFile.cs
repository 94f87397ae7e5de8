using System.Text;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Execution.Attempts;

/// <summary>A shipped file as a program gets it. A template keeps its encoding, its byte-order mark and its line ends.</summary>
internal sealed class InputFile
{
    private readonly ProblemFile _file;
    private readonly (Template Text, Encoding Encoding, int BomLength)? _template;

    public InputFile(ProblemFile file, bool isTemplate)
    {
        _file = file;
        if (isTemplate)
        {
            var encoding = TextDecoder.Detect(file.Content, out var bomLength);
            _template = (Template.Parse(encoding.GetString(file.Content.AsSpan(bomLength))), encoding, bomLength);
        }
    }

    /// <summary>Also a script that lost its run bit, as happens when a problem is submitted from Windows.</summary>
    public bool IsExecutable => _file.Executable || _file.Content.AsSpan().StartsWith("#!"u8);

    public byte[] Content(Func<Placeholder, string> fill) => _template is var (text, encoding, bomLength)
        ? [.. _file.Content.AsSpan(0, bomLength), .. encoding.GetBytes(text.Render(fill))]
        : _file.Content;

    public void WriteInto(string directory, Func<Placeholder, string> fill)
    {
        var path = Path.Combine(directory, _file.Path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, Content(fill));
        if (IsExecutable && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, Folders.OwnerOnly);
        }
    }
}
