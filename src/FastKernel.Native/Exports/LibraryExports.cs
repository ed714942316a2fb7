using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using static FastKernel.Native.Arguments;

namespace FastKernel.Native;

/// <summary>The library as a whole, and cancellations. include/fastkernel.h documents every export.</summary>
internal static unsafe class LibraryExports
{
    private static readonly Lazy<LibraryInfo> Info = new(Gather);

    [UnmanagedCallersOnly(EntryPoint = "fkm_last_error")]
    public static byte* LastErrorText() => LastError.Text;

    [UnmanagedCallersOnly(EntryPoint = "fkm_library_describe")]
    public static Status Describe(LibraryInfo* info)
    {
        try
        {
            Output(info, "info") = Info.Value with { StructSize = info->StructSize };
            return Status.Ok;
        }
        catch (Exception exception) { return LastError.Set(exception); }
    }

    [UnmanagedCallersOnly(EntryPoint = "fkm_warm_up")]
    public static Status WarmUp()
    {
        try
        {
            Solver.WarmUp();
            return Status.Ok;
        }
        catch (Exception exception) { return LastError.Set(exception); }
    }

    [UnmanagedCallersOnly(EntryPoint = "fkm_cancellation_create")]
    public static Status CreateCancellation(nint* cancellation)
    {
        try
        {
            NewHandle(cancellation, "cancellation") = Handles.Add(new CancellationTokenSource());
            return Status.Ok;
        }
        catch (Exception exception) { return LastError.Set(exception); }
    }

    [UnmanagedCallersOnly(EntryPoint = "fkm_cancel")]
    public static Status Cancel(nint cancellation)
    {
        try
        {
            Handles.Get<CancellationTokenSource>(cancellation, "cancellation").Cancel();
            return Status.Ok;
        }
        catch (Exception exception) { return LastError.Set(exception); }
    }

    [UnmanagedCallersOnly(EntryPoint = "fkm_cancellation_destroy")]
    public static Status DestroyCancellation(nint cancellation) =>
        Handles.Destroy<CancellationTokenSource>(cancellation, "cancellation");

    /// <summary>The strings are never freed, since callers may keep them.</summary>
    private static LibraryInfo Gather()
    {
        static byte* Lasting(string text) => (byte*)Marshal.StringToCoTaskMemUTF8(text);

        Algorithm[] catalog = OptionsReader.Catalog;
        var names = (byte**)NativeMemory.Alloc((nuint)catalog.Length, (nuint)sizeof(byte*));
        for (int i = 0; i < catalog.Length; i++) names[i] = Lasting(catalog[i].Name);
        int bits = Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0;
        string path = bits switch { 0 => "scalar", 256 => "AVX2", 512 => "AVX-512", _ => AdvSimd.IsSupported ? "NEON" : "SSE" };
        return new LibraryInfo
        {
            VectorBits = bits,
            VectorPath = Lasting(path),
            Version = Lasting(typeof(Instance).Assembly.GetName().Version!.ToString(3)),
            Algorithms = names,
            AlgorithmCount = (nuint)catalog.Length,
        };
    }
}
