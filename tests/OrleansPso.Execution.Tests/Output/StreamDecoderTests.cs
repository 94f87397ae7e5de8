using System.Text;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Tests;

public sealed class StreamDecoderTests
{
    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    public void The_text_is_the_same_however_a_pipe_splits_it(int codePage, bool withBom)
    {
        var encoding = Encoding.GetEncoding(codePage);
        byte[] bytes = [.. withBom ? encoding.Preamble : [], .. encoding.GetBytes("step 50%\rstep 100%\r\n\r\nC = 4.7 µF 😀\n1.5\r\n")];
        for (var size = 1; size <= 9; size++)
        {
            var text = new TextTail();
            new StreamDecoder(text).Read(new Trickle(bytes, size), default);

            Assert.Equal("step 50%\nstep 100%\n\nC = 4.7 µF 😀\n1.5\n", text.ToString());
        }
    }

    private sealed class Trickle(byte[] bytes, int size) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, size));
    }
}
