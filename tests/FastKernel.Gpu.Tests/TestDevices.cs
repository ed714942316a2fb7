using FastKernel.Gpu.Runtime;
using FastKernel.Gpu.Tests.Generated;

// The tests share their devices, which take a second each to open.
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
    /// <summary>A very small GPU, so that launches both span groups and stride.</summary>
    public static readonly DeviceShape SmallGpu = new(Kernels.MaxGroupSize, Groups: 2, Width: 256, SessionBytes: 16 << 20);

    private static readonly Lazy<GpuDevice> Emulator = new(() => (GpuDevice)Devices.Open(DeviceKind.Emulator)!);
    private static readonly Lazy<HostOpenCL> SharedHost = new(() => new HostOpenCL(SmallGpu));

    public static TheoryData<Backend> Backends => [Backend.Emulator, Backend.OpenCLOnHost];

    public static HostOpenCL Host
    {
        get
        {
            Clang.Require();
            return SharedHost.Value;
        }
    }

    /// <summary>A shared device, which is not to be disposed of.</summary>
    public static GpuDevice Get(Backend backend) => backend == Backend.Emulator ? Emulator.Value : new GpuDevice("OpenCL C on the host", Host);
}
