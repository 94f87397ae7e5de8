using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace OrleansPso.TestKit;

/// <summary>Waits for a condition instead of for a time, so that a slow machine makes a test slow and never red.</summary>
public static class Eventually
{
    /// <summary>Only a hang takes this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"Never became true: {what}");
            }

            await Task.Delay(25);
        }
    }
}
