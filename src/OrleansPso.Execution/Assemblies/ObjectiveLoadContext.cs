using System.Reflection;
using System.Runtime.Loader;

namespace OrleansPso.Execution.Assemblies;

/// <summary>Gives a user's assembly its own versions of its dependencies. Only the library that defines <see cref="IObjective"/> is shared.</summary>
internal sealed class ObjectiveLoadContext(string assemblyPath) : AssemblyLoadContext
{
    private readonly AssemblyDependencyResolver _resolver = new(assemblyPath);

    /// <param name="typeName">A full or short name; empty if the assembly is to have just one objective.</param>
    public IObjective CreateObjective(string typeName)
    {
        var objectives = FindObjectives();
        var names = string.Join(", ", objectives.Select(type => type.FullName));
        var type = objectives.FindAll(type => typeName == "" || typeName == type.FullName || typeName == type.Name) switch
        {
            [var only] => only,
            _ when objectives.Count == 0 => throw new TypeLoadException($"none of its types implements {typeof(IObjective).FullName}."),
            [] => throw new TypeLoadException($"it has no objective named '{typeName}', only {names}."),
            _ => throw new TypeLoadException($"it has several objectives, so set `type` under [objective] to one of {names}."),
        };
        return (IObjective)Activator.CreateInstance(type, nonPublic: true)!;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == typeof(IObjective).Assembly.GetName().Name)
        {
            return typeof(IObjective).Assembly;
        }

        // One that was copied there by hand is not in the .deps.json.
        var path = _resolver.ResolveAssemblyToPath(assemblyName) ?? Path.Combine(Path.GetDirectoryName(assemblyPath)!, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static bool IsObjective(Type? type) => type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(IObjective));

    private List<Type> FindObjectives()
    {
        try
        {
            return [.. LoadFromAssemblyPath(assemblyPath).GetTypes().Where(IsObjective)];
        }
        catch (ReflectionTypeLoadException error) when (error.Types.Any(IsObjective))
        {
            // Other types, such as a model's user interface, may need what is not here.
            return [.. error.Types.OfType<Type>().Where(IsObjective)];
        }
    }
}
