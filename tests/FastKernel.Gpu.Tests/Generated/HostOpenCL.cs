using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FastKernel.Gpu.Runtime;
using ILGPU;

namespace FastKernel.Gpu.Tests.Generated;

/// <summary>
/// A device on which every launch runs the kernel's generated OpenCL C, unmodified and compiled for the host, in groups of a
/// GPU's size. The emulator only lends its buffers, so the sessions above are the product's own.
/// </summary>
internal sealed unsafe partial class HostOpenCL(DeviceShape shape) : Launcher(Drivers.CreateEmulator(), shape)
{
    private static readonly Lazy<nint> Library = new(Build);

    /// <summary>The library has one set of coroutines.</summary>
    private static readonly Lock Running = new();

    /// <summary>The kernels that were launched, in order.</summary>
    public List<string> Launches { get; } = [];

    /// <summary>Called after each launch, to play a device that is faulty or slow.</summary>
    public Action<IKernel, KernelMemory>? AfterLaunch { get; set; }

    protected override void Dispatch<TKernel>(int groups, in KernelMemory memory, in TKernel kernel)
    {
        string name = typeof(TKernel).Name;
        var launch = (delegate* unmanaged<nint, nint*, long*, void*, int, int, int, int>)NativeLibrary.GetExport(Library.Value, "launch");
        nint* buffers = stackalloc[] { Address(memory.Tables), Address(memory.Weights), Address(memory.State), Address(memory.Values) };
        long* lengths = stackalloc[] { memory.Tables.Length, memory.Weights.Length, memory.State.Length, memory.Values.Length };
        int hasBarriers = GeneratedCode.OpenCL(name).Contains("barrier", StringComparison.Ordinal) ? 1 : 0;
        TKernel arguments = kernel;
        lock (Running)
            Assert.Equal(0, launch(NativeLibrary.GetExport(Library.Value, name), buffers, lengths, &arguments, groups, Shape.GroupSize, hasBarriers));
        Launches.Add(name);
        AfterLaunch?.Invoke(kernel, memory);
    }

    private static nint Address<T>(ArrayView<T> view)
        where T : unmanaged => ((IArrayView)view).Buffer.NativePtr;

    private static nint Build()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fastkernel-opencl");
        try
        {
            string[] names = [.. Kernels.All.Select(kernel => kernel.Name)];
            foreach (string name in names) File.WriteAllText(Path.Combine(folder.FullName, $"{name}.cl"), WithEntry(name));
            Clang.Run(folder.FullName, ["-c", "-O2", "-fPIC", "-cl-std=CL2.0", "-Dkernel=static", .. names.Select(name => $"{name}.cl")]);
            Clang.Run(folder.FullName,
            [
                "-shared", "-O2", "-fPIC", "-o", "kernels.so", Folders.Repository("tests/FastKernel.Gpu.Tests/Generated/launch.c"),
                .. names.Select(name => $"{name}.o"), "-lm", "-Wl,--no-undefined",
            ]);
            return NativeLibrary.Load(Path.Combine(folder.FullName, "kernels.so"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Adds what a driver does: passing four buffers, each view's offset and length, and the struct of arguments.</summary>
    private static string WithEntry(string name)
    {
        string source = GeneratedCode.OpenCL(name);
        Match signature = Signature().Match(source);
        string[] types = [.. signature.Groups[2].Value.Split(',').Select(parameter => parameter[..parameter.LastIndexOf(' ')].Trim())];
        Assert.Equal(9, types.Length);
        string[] arguments =
        [
            .. types[..4].Select((type, i) => $"({type})buffers[{i}]"),
            .. types[4..8].Select((type, i) => $"({type}){{0, lengths[{i}]}}"),
            $"*(global {types[8]}*)arguments",
        ];
        return $$"""
            {{source}}
            void {{name}}(global ulong* buffers, global long* lengths, global void* arguments)
            {
                {{signature.Groups[1].Value}}({{string.Join(", ", arguments)}});
            }
            """;
    }

    [GeneratedRegex(@"kernel void (\w+)\(([^)]*)\)")]
    private static partial Regex Signature();
}
