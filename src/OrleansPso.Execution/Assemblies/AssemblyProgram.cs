using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Assemblies;

/// <summary>This library's entry point: a worker that serves one user's <see cref="IObjective"/>. Arguments: the assembly, and a type name or "".</summary>
internal static class AssemblyProgram
{
    /// <summary>Sets answers apart from what the objective prints, also from native code.</summary>
    public const string AnswerMarker = "pso-answer:";

    /// <summary>Before those arguments, it makes pso itself this program. A self-contained pso has no <c>dotnet</c> to start it with.</summary>
    public const string PsoOption = "--assembly-worker";

    private static readonly Stream Answers = Console.OpenStandardOutput();

    public static void Serve(string[] arguments)
    {
        using var points = new StreamReader(Console.OpenStandardInput());
        Console.SetIn(TextReader.Null);

        IObjective objective;
        try
        {
            objective = new ObjectiveLoadContext(arguments[0]).CreateObjective(arguments[1]);
        }
        catch (Exception error)
        {
            var cause = error is TargetInvocationException { InnerException: { } inner } ? $"its constructor threw {inner}" : error.Message;
            Send(new JsonObject { ["error"] = cause });
            return;
        }

        Send([]);
        while (points.ReadLine()?.Split(' ', 2) is [var seed, var variables])
        {
            Environment.SetEnvironmentVariable("PSO_SEED", seed);
            Send(Evaluate(objective, new ObjectiveContext(JsonElement.Parse(variables))));
        }

        (objective as IDisposable)?.Dispose();
    }

    private static void Main(string[] arguments) => Serve(arguments);

    private static JsonObject Evaluate(IObjective objective, ObjectiveContext context)
    {
        try
        {
            context.Outputs[ObjectiveSpec.ValueName] = objective.Evaluate(context);
            return new(context.Outputs.Select(output => KeyValuePair.Create(output.Key, NodeOf(output.Value))));
        }
        catch (Exception error)
        {
            return new JsonObject { ["error"] = error.ToString() };
        }
    }

    /// <summary>A number that overflows is how JSON can say infinity.</summary>
    private static JsonNode? NodeOf(double number) => double.IsFinite(number) ? number : double.IsNaN(number) ? null : JsonNode.Parse(number > 0 ? Answer.Infinity : $"-{Answer.Infinity}");

    /// <summary>In one write, and on a fresh line whatever the objective left unfinished.</summary>
    private static void Send(JsonObject answer) => Answers.Write(Encoding.UTF8.GetBytes($"\n{AnswerMarker}{answer.ToJsonString()}\n"));
}
