using System.Security.Cryptography;
using System.Text;

namespace OrleansPso.Server.Tests;

/// <summary>Random numbers by name, so that a new feature changes nothing else that a seed draws.</summary>
internal static class Seeded
{
    public static Random Random(string name) => new(BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes(name))));

    public static bool Chance(this Random random, double chance) => random.NextDouble() < chance;

    public static T Pick<T>(this Random random, params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Evenly over orders of magnitude.</summary>
    public static int LogUniform(this Random random, int least, int most) => (int)Math.Round(least * Math.Pow((double)most / least, random.NextDouble()));

    public static double Normal(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
