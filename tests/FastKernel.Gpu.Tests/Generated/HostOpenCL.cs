using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FastKernel.Gpu.Tests.Generated;

[assembly: AssemblyFixture(typeof(HostOpenCL))]

namespace FastKernel.Gpu.Tests.Generated;

/// <summary>
/// Loads <c>driver.c</c> as this process's OpenCL driver, before ILGPU looks for one. The product then opens it like a GPU,
/// and every launch runs the generated OpenCL C, unmodified and compiled for the host, on the arguments that ILGPU passed.
/// </summary>
public sealed unsafe partial class HostOpenCL : IDisposable
{
    /// <summary>What the product makes of the driver's figures: two groups of 128 threads, and a quarter of its memory.</summary>
    internal const int Width = 256, SessionBytes = 16 << 20;

    private static readonly DirectoryInfo Folder = Directory.CreateTempSubdirectory("fastkernel-opencl");
    private static Probe* probe;
    private static CancellationTokenSource? toCancel;
    private static int programs;

    public HostOpenCL()
    {
        if (!Clang.IsPresent) return;
        string sources = Folders.Repository("tests/FastKernel.Gpu.Tests/Generated");
        Clang.Run(
            Folder.FullName, "-shared", "-O2", "-fPIC", "-o", "libOpenCL.so", "-Wl,-soname,libOpenCL.so",
            $"{sources}/driver.c", $"{sources}/threads.c", "-lm");
        probe = (Probe*)NativeLibrary.GetExport(NativeLibrary.Load(Path.Combine(Folder.FullName, "libOpenCL.so")), "probe");
        probe->Compile = &Compile;
        probe->AfterLaunch = &AfterLaunch;
    }

    internal static ref Probe Driver => ref *probe;

    /// <summary>A deadline that passes during the next launch.</summary>
    internal static Deadline AfterOneLaunch() => new(long.MaxValue, (toCancel = new CancellationTokenSource()).Token);

    /// <summary>What the driver was asked to do during an action.</summary>
    internal static (long Uploads, long Launches, long Downloads, long Allocations) Count(Action action)
    {
        Probe before = Driver, after;
        action();
        after = Driver;
        return (after.Uploads - before.Uploads, after.Launches - before.Launches, after.Downloads - before.Downloads,
            after.Allocations - before.Allocations);
    }

    public void Dispose() => Folder.Delete(recursive: true);

    [UnmanagedCallersOnly]
    private static void AfterLaunch() => toCancel?.Cancel();

    [UnmanagedCallersOnly]
    private static nint Compile(nint source)
    {
        try
        {
            string path = Path.Combine(Folder.FullName, $"kernel{programs++}");
            File.WriteAllText($"{path}.cl", WithEntry(Marshal.PtrToStringUTF8(source)!));
            Clang.Run(
                Folder.FullName, "-shared", "-O2", "-fPIC", "-cl-std=CL2.0", "-Dkernel=static", "-o", $"{path}.so", $"{path}.cl",
                "libOpenCL.so", "-Wl,--no-undefined");
            return NativeLibrary.GetExport(NativeLibrary.Load($"{path}.so"), "enter");
        }
        catch (Exception failure)
        {
            // An exception cannot cross the driver, which reports a failed build instead.
            Console.Error.WriteLine(failure.Message);
            return 0;
        }
    }

    /// <summary>Adds the driver's way in: a function that checks the size of each argument and calls the kernel.</summary>
    private static string WithEntry(string source)
    {
        GroupCollection signature = Signature().Match(source).Groups;
        string[] types = [.. signature[2].Value.Split(',').Select(parameter => parameter[..parameter.LastIndexOf(' ')].Trim())];
        return $$"""
            {{source}}
            int enter(global ulong* arguments, global ulong* sizes)
            {
                if ({{string.Join(" || ", types.Select((type, i) => $"sizes[{i}] != sizeof({type})"))}}) return 1;
                {{signature[1].Value}}({{string.Join(", ", types.Select((type, i) => $"*({type}*)arguments[{i}]"))}});
                return 0;
            }
            """;
    }

    [GeneratedRegex(@"kernel void (\w+)\(([^)]*)\)")]
    private static partial Regex Signature();

    /// <summary>The driver's hooks and counters.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct Probe
    {
        public delegate* unmanaged<nint, nint> Compile;
        public delegate* unmanaged<void> AfterLaunch;
        public long Launches, KernelsLaunched, Uploads, Downloads, Allocations, BytesHeld, CorruptsDownloads;
    }
}
