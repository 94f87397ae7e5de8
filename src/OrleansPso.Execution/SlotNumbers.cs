namespace OrleansPso.Execution;

/// <summary>Gives each evaluation on a silo the lowest number that no other has, by which it can choose a GPU or a port. Thread-safe.</summary>
internal sealed class SlotNumbers
{
    private readonly PriorityQueue<int, int> _returned = new();
    private int _issued;

    public int Take()
    {
        lock (_returned)
        {
            return _returned.TryDequeue(out var number, out _) ? number : _issued++;
        }
    }

    public void Return(int number)
    {
        lock (_returned)
        {
            _returned.Enqueue(number, number);
        }
    }
}
