namespace OrleansPso;

/// <summary>An objective written in .NET, for a problem file's <c>assembly = "Model.dll"</c>.</summary>
/// <remarks>
/// The type needs a constructor without parameters. Each slot makes one instance, in a process of its own, and calls it for
/// one point at a time, so it need not be thread-safe. If it is <see cref="IDisposable"/>, it is disposed at the end of the run.
/// </remarks>
public interface IObjective
{
    /// <summary>Computes the value of one point. An exception, NaN or an infinity makes this evaluation a failure.</summary>
    /// <param name="context">The point's variables, and a place for other outputs.</param>
    /// <returns>The value to minimize or maximize.</returns>
    double Evaluate(ObjectiveContext context);
}
