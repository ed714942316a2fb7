using System.Runtime.CompilerServices;

namespace FastKernel.Native;

/// <summary>The caller broke a rule of the ABI, as opposed to giving a bad shop.</summary>
internal sealed class CallException(string message) : Exception(message);

/// <summary>Turns an exception into a status, and keeps its text for the thread that met it.</summary>
internal static unsafe class LastError
{
    private const int Capacity = 2048;

    /// <summary>On the pinned heap, so that its address holds, and collected when its thread ends.</summary>
    [ThreadStatic]
    private static byte[]? buffer;

    [ThreadStatic]
    private static byte* current;

    /// <summary>UTF-8 literals lie in the image, where they never move.</summary>
    public static byte* Text => current is not null ? current : Address("\0"u8);

    /// <summary>Never throws, since it is what stands between an exception and the C caller.</summary>
    public static Status Set(Exception exception)
    {
        Status status = exception switch
        {
            CallException => Status.InvalidArgument,
            InputException => Status.InvalidInput,
            OutOfMemoryException => Status.OutOfMemory,
            _ => Status.InternalError,
        };
        try
        {
            current = Address(buffer ??= GC.AllocateArray<byte>(Capacity, pinned: true));
            Arguments.WriteText(
                status == Status.InternalError ? exception.ToString() : exception.Message, current, Capacity, null);
        }
        catch (OutOfMemoryException)
        {
            current = Address("out of memory\0"u8);
        }
        return status;
    }

    private static byte* Address(ReadOnlySpan<byte> unmoving) => (byte*)Unsafe.AsPointer(in unmoving[0]);
}
