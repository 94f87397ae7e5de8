namespace OrleansPso.Execution.Output;

/// <summary>Passes text on without the escape sequences that colour it on a terminal. One may be split between two pieces.</summary>
internal sealed class ColourFilter(ITextSink sink) : ITextSink
{
    private const char Escape = '\e';

    private State _state;

    private enum State
    {
        Text,
        AfterEscape,
        Control,

        /// <summary>A window's title, or a link.</summary>
        Command,
    }

    public void Append(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            // No sequence spans lines, so a broken one costs at most its own.
            _state = text[0] == '\n' ? State.Text : _state;
            var plain = _state != State.Text ? 0 : text.IndexOf(Escape) is var next and >= 0 ? next : text.Length;
            if (plain > 0)
            {
                sink.Append(text[..plain]);
            }
            else
            {
                _state = After(text[0]);
            }

            text = text[Math.Max(plain, 1)..];
        }
    }

    private State After(char next) => (_state, next) switch
    {
        (_, Escape) or (State.AfterEscape, >= ' ' and <= '/') => State.AfterEscape,
        (State.AfterEscape, '[') or (State.Control, >= ' ' and <= '?') => State.Control,
        (State.AfterEscape, ']') or (State.Command, not '\a') => State.Command,
        _ => State.Text,
    };
}
