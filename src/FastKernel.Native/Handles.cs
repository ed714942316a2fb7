using System.Collections.Concurrent;

namespace FastKernel.Native;

/// <summary>
/// The objects that C callers hold. A handle is a number that is never used again, not an address, so a stale or
/// mistyped one is found out and not followed. Looking one up takes no lock and allocates nothing.
/// </summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, object> Live = [];

    // Handles look like aligned addresses, for languages that tag the low bits of pointers or distrust small ones.
    private const long Step = 16;
    private static long last = 0x10000;

    public static nint Add(object value)
    {
        var handle = (nint)Interlocked.Add(ref last, Step);
        Live[handle] = value;
        return handle;
    }

    public static T Get<T>(nint handle, string name)
        where T : class
    {
        if (Live.TryGetValue(handle, out object? value) && value is T typed) return typed;
        throw new CallException(handle == 0 ? $"{name} is null" : $"{name} is destroyed, or is not a handle of that type");
    }

    public static CancellationToken Token(nint handle) =>
        handle == 0 ? default : Get<CancellationTokenSource>(handle, "cancellation").Token;

    /// <summary>Only lets go of the object, so a call that is using it on another thread ends in peace.</summary>
    public static Status Destroy<T>(nint handle, string name)
        where T : class
    {
        try
        {
            if (handle == 0) return Status.Ok;
            Get<T>(handle, name);
            Live.TryRemove(handle, out _);
            return Status.Ok;
        }
        catch (Exception exception) { return LastError.Set(exception); }
    }
}
