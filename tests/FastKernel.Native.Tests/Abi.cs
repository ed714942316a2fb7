using System.Reflection;
using System.Runtime.InteropServices;

namespace FastKernel.Native.Tests;

/// <summary>Calls the exports in this process as C would, through unmanaged function pointers, without publishing.</summary>
internal static unsafe class Abi
{
    /// <summary>The exports by their name in the header, less the prefix.</summary>
    public static Dictionary<string, MethodInfo> Exports { get; } =
        typeof(Handles).Assembly.GetTypes().SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(UnmanagedCallersOnlyAttribute)))
            .ToDictionary(method => method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()!.EntryPoint!["fkm_".Length..]);

    public static string Cause => Marshal.PtrToStringUTF8((nint)((delegate* unmanaged<byte*>)&LibraryExports.LastErrorText)())!;

    /// <summary>
    /// On the 64-bit ABIs every integer and pointer argument takes one register or stack slot, and the caller clears the
    /// stack, so one signature serves all exports: they ignore what they do not need.
    /// </summary>
    public static Status Call(string name, params ReadOnlySpan<nint> arguments)
    {
        Span<nint> a = stackalloc nint[7];
        arguments.CopyTo(a);
        nint address = Exports[name].MethodHandle.GetFunctionPointer();
        var export = (delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, Status>)address;
        return export(a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
    }

    public static void Ok(string name, params ReadOnlySpan<nint> arguments)
    {
        if (Call(name, arguments) != Status.Ok) Assert.Fail($"fk_{name}: {Cause}");
    }

    public static void Refuses(Status status, string words, string name, params ReadOnlySpan<nint> arguments)
    {
        Assert.Equal(status, Call(name, arguments));
        Assert.Contains(words, Cause);
    }

    /// <summary>Calls an export whose last parameter is a new handle.</summary>
    public static nint Make(string name, params ReadOnlySpan<nint> arguments)
    {
        nint handle;
        Ok(name, [.. arguments, (nint)(&handle)]);
        return handle;
    }
}
