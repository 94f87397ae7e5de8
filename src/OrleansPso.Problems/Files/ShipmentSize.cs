using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Files;

/// <summary>Holds a problem's files to their limits, before they are read.</summary>
internal sealed class ShipmentSize
{
    private int _files;
    private long _bytes;

    public void Add(string path, long bytes, Place place)
    {
        (_files, _bytes) = (_files + 1, _bytes + bytes);
        var limit = _files > ProblemLimits.ShippedFiles ? $"{Wording.Count(ProblemLimits.ShippedFiles)} files"
            : _bytes > ProblemLimits.ShippedBytes ? Wording.Megabytes(ProblemLimits.ShippedBytes)
            : null;
        if (limit is not null)
        {
            throw place.Error($"with {Wording.Quote(path)}, the problem's files pass the limit of {limit}; give the program an absolute path to large data instead");
        }
    }
}
