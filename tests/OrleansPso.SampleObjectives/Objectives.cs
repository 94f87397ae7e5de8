using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace OrleansPso.SampleObjectives;

/// <summary>Has native code square x, and prints what could be taken for answers.</summary>
public sealed class NativeSquare : IObjective
{
    public double Evaluate(ObjectiveContext context)
    {
        Console.WriteLine("42");
        Console.Write("""{"value": 43}""");
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using var query = new SqliteCommand("select $x * $x", connection);
        query.Parameters.AddWithValue("$x", context.GetDouble("x"));
        context.Outputs["half"] = context.GetDouble("x") / 2;
        return (double)query.ExecuteScalar()!;
    }
}

public sealed class Seeded : IObjective
{
    public double Evaluate(ObjectiveContext context) => double.Parse(Environment.GetEnvironmentVariable("PSO_SEED")!, System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>Throws at x = 1, crashes natively at 2 and hangs at 3.</summary>
public sealed class Unruly : IObjective
{
    public double Evaluate(ObjectiveContext context)
    {
        var x = context.GetDouble("x");
        switch (x)
        {
            case 1:
                throw new InvalidOperationException("the mesh is folded");
            case 2:
                Marshal.FreeHGlobal(1 << 20);
                break;
            case 3:
                Thread.Sleep(Timeout.Infinite);
                break;
        }

        return x;
    }
}

public sealed class Unlicensed : IObjective
{
    public Unlicensed() => throw new InvalidOperationException("no licence");

    public double Evaluate(ObjectiveContext context) => 0;
}
