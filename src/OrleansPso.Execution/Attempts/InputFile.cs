using System.Text;
using OrleansPso.Execution.Directories;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Attempts;

/// <summary>A shipped file as a program gets it. A template keeps its encoding, its byte-order mark and its line ends.</summary>
internal sealed class InputFile
{
    private readonly ProblemFile _file;
    private readonly (Template Text, Encoding Encoding, int BomLength)? _template;

    /// <param name="file">As it is stored.</param>
    /// <param name="templates">Null if it is to be copied as it is.</param>
    public InputFile(ProblemFile file, TemplateParser? templates)
    {
        _file = file;
        if (templates is not null)
        {
            var encoding = TextDecoder.Detect(file.Content, out var bomLength);
            _template = (templates.Parse(encoding.GetString(file.Content.AsSpan(bomLength))), encoding, bomLength);
        }
    }

    /// <summary>Also a script that lost its run bit, as happens when a problem is submitted from Windows.</summary>
    public bool IsExecutable => _file.Executable || _file.Content.AsSpan().StartsWith("#!"u8);

    /// <inheritdoc cref="Template.Render"/>
    public byte[] Content(FieldValues values, Action<Placeholder, string>? observe = null) => _template is var (text, encoding, bomLength)
        ? [.. _file.Content.AsSpan(0, bomLength), .. encoding.GetBytes(text.Render(values, observe))]
        : _file.Content;

    public void WriteInto(string directory, FieldValues values, Action<Placeholder, string> observe)
    {
        var path = Path.Combine(directory, _file.Path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Folders.WriteFile(path, Content(values, observe));
        if (IsExecutable && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, Folders.OwnerOnly);
        }
    }
}
