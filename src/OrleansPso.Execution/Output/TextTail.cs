using System.Text;

namespace OrleansPso.Execution.Output;

/// <summary>Remembers the end of a text.</summary>
internal sealed class TextTail : ITextSink
{
    private const int Capacity = 16 * 1024;

    private readonly StringBuilder _text = new();

    public void Append(ReadOnlySpan<char> text)
    {
        if (_text.Length > 2 * Capacity)
        {
            _text.Remove(0, _text.Length - Capacity);
        }

        _text.Append(text);
    }

    public void Clear() => _text.Clear();

    public override string ToString() => Excerpt.End(_text.ToString(), Capacity);
}
