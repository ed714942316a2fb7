using FastKernel.Gpu.Tests.Generated;

// The tests share their devices, which take seconds to open.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace FastKernel.Gpu.Tests;

/// <summary>The two ways in which a machine without a GPU can run the kernels.</summary>
public enum Backend
{
    Emulator,
    OpenCLOnHost,
}

internal static class TestDevices
{
    private static readonly Lazy<GpuDevice> Emulator = new(() => (GpuDevice)Devices.Open(DeviceKind.Emulator)!);

    private static readonly Lazy<(GpuDevice Device, long KernelsChecked)> Host =
        new(() => ((GpuDevice)Devices.Open(DeviceKind.OpenCL)!, HostOpenCL.Driver.KernelsLaunched));

    public static TheoryData<Backend> Backends => [Backend.Emulator, Backend.OpenCLOnHost];

    /// <summary>The kernels that had been launched when the OpenCL device came out of its self-check.</summary>
    public static long KernelsChecked => Host.Value.KernelsChecked;

    /// <summary>A shared device, which is not to be disposed of.</summary>
    public static GpuDevice Get(Backend backend)
    {
        if (backend == Backend.Emulator) return Emulator.Value;
        Clang.Require();
        return Host.Value.Device;
    }
}
