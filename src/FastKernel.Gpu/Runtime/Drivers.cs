using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace FastKernel.Gpu.Runtime;

/// <summary>A device that is there, and the way to open it.</summary>
internal sealed record FoundDevice(DeviceInfo Info, Func<ComputeDevice> Open);

/// <summary>Asks ILGPU's drivers for their devices.</summary>
internal static class Drivers
{
    public static FoundDevice Emulator { get; } = new(
        new DeviceInfo(DeviceKind.Emulator, "ILGPU CPU accelerator", 0, false),
        () => new GpuDevice(Emulator!.Info.Name, new Launcher(CreateEmulator(), EmulatorShape)));

    /// <summary>Each thread of a group is a thread of the host, and a barrier stops them all: one group of two is fastest.</summary>
    public static DeviceShape EmulatorShape => new(GroupSize: 2, Groups: 1, Width: 64, SessionBytes: 256 << 20);

    /// <summary>CUDA devices, then OpenCL devices, then the emulator.</summary>
    public static List<FoundDevice> Find()
    {
        using Context context = CreateContext(builder => builder.Cuda().OpenCL());
        var found = new List<FoundDevice>();
        foreach ((int index, CudaDevice device) in context.Devices.OfType<CudaDevice>().Index())
            found.Add(Describe(DeviceKind.Cuda, device, true, () => CreateContext(b => b.Cuda()), own => own.GetCudaDevice(index)));
        foreach ((int index, CLDevice device) in context.Devices.OfType<CLDevice>().Index())
        {
            bool isGpu = device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU);
            found.Add(Describe(DeviceKind.OpenCL, device, isGpu, () => CreateContext(b => b.OpenCL()), own => own.GetCLDevice(index)));
        }
        return [.. found, Emulator];
    }

    /// <summary>A context with the settings that all kernels are compiled under.</summary>
    public static Context CreateContext(Action<Context.Builder> addDevices) =>
        Context.Create(builder => addDevices(builder.EnableAlgorithms().Inlining(InliningMode.Aggressive)));

    public static Accelerator CreateEmulator()
    {
        var device = new CPUDevice(numThreadsPerWarp: EmulatorShape.GroupSize, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1);
        return device.CreateCPUAccelerator(CreateContext(builder => builder.CPU(device)), CPUAcceleratorMode.Parallel);
    }

    /// <summary>Each opened device gets a context of its own, since one failed compilation breaks a context.</summary>
    private static FoundDevice Describe(DeviceKind kind, Device device, bool isGpu, Func<Context> create, Func<Context, Device> pick)
    {
        int groupSize = 1 << int.Log2(Math.Min(Kernels.MaxGroupSize, device.MaxNumThreadsPerGroup));
        int groups = Math.Max(1, device.MaxNumThreads / groupSize);

        // OpenCL promises no single buffer beyond a quarter of the memory, and kernels index with 32 bits.
        var shape = new DeviceShape(groupSize, groups, groups * groupSize, Math.Min(device.MemorySize / 4, 1 << 30));
        return new FoundDevice(new DeviceInfo(kind, device.Name, device.MemorySize, isGpu), () =>
        {
            Context context = create();
            try
            {
                return new GpuDevice(device.Name, new Launcher(pick(context).CreateAccelerator(context), shape));
            }
            catch
            {
                context.Dispose();
                throw;
            }
        });
    }
}
