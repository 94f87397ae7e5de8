namespace OrleansPso.Execution.Output;

/// <summary>Takes text of any length piece by piece, in bounded memory. Lines end in LF.</summary>
internal interface ITextSink
{
    void Append(ReadOnlySpan<char> text);
}
