using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace OrleansPso.Server.Tests;

/// <summary>An interface whose every call goes to one function.</summary>
[SuppressMessage("Performance", "CA1852", Justification = "The runtime derives from it.")]
internal class Intercepted : DispatchProxy
{
    private Func<MethodInfo, object?[], object?> _answer = null!;

    public static T As<T>(Func<MethodInfo, object?[], object?> answer)
    {
        var proxy = Create<T, Intercepted>();
        ((Intercepted)(object)proxy!)._answer = answer;
        return proxy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _answer(targetMethod!, args!);
}
