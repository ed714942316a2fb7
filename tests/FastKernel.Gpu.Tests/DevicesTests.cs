using System.Reflection;
using System.Runtime.Loader;
using FastKernel.Gpu.Rollouts;
using FastKernel.Gpu.Runtime;
using FastKernel.Gpu.Tests.Generated;

namespace FastKernel.Gpu.Tests;

public class DevicesTests
{
    [Fact]
    public void The_list_begins_with_the_processor_and_ends_with_the_emulator()
    {
        IReadOnlyList<DeviceInfo> devices = Devices.List();
        Assert.Equal((DeviceKind.Cpu, DeviceKind.Emulator), (devices[0].Kind, devices[^1].Kind));
        Assert.False(devices[0].IsGpu || devices[^1].IsGpu);
    }

    [Fact]
    public void Opening_the_processor_does_not_load_ILGPU()
    {
        var context = new RecordingContext();
        Assembly copy = context.LoadFromAssemblyPath(typeof(Devices).Assembly.Location);
        object cpu = Enum.Parse(copy.GetType(typeof(DeviceKind).FullName!)!, nameof(DeviceKind.Cpu));
        Type devices = copy.GetType(typeof(Devices).FullName!)!;
        Assert.Null(devices.GetMethod(nameof(Devices.Open))!.Invoke(null, [cpu, null]));
        Assert.DoesNotContain("ILGPU", context.Requested);

        devices.GetMethod(nameof(Devices.List))!.Invoke(null, null);
        Assert.Contains("ILGPU", context.Requested);
    }

    [Theory]
    [InlineData(DeviceKind.Cuda, "no CUDA device")]
    [InlineData(DeviceKind.OpenCL, "no OpenCL device")]
    public void A_missing_device_is_refused_by_name(DeviceKind kind, string words) =>
        Assert.StartsWith(words, Assert.Throws<InputException>(() => Devices.Choose(kind, [Drivers.Emulator], null)).Message);

    [Fact]
    public void Auto_takes_neither_the_emulator_nor_a_processor_behind_OpenCL()
    {
        var processor = new FoundDevice(new DeviceInfo(DeviceKind.OpenCL, "processor", 0, IsGpu: false), () => TestDevices.Get(Backend.Emulator));
        Assert.Null(Devices.Choose(DeviceKind.Auto, [processor, Drivers.Emulator], Assert.Fail));
    }

    [Fact]
    public void Auto_passes_over_a_GPU_that_fails_and_says_why()
    {
        GpuDevice sound = TestDevices.Get(Backend.OpenCLOnHost);
        FoundDevice faulty = Gpu("faulty", () => new GpuDevice("faulty", new HostOpenCL(TestDevices.SmallGpu)
        {
            AfterLaunch = (_, memory) => memory.State[RolloutLayout.Header + 1]++,
        }));
        FoundDevice broken = Gpu("broken", () => throw new DllNotFoundException("no driver"));
        var skipped = new List<string>();

        Assert.Same(sound, Devices.Choose(DeviceKind.Auto, [broken, faulty, Gpu("sound", () => sound)], skipped.Add));
        Assert.Equal(
            [
                "the device 'broken' failed its self-check: no driver",
                "the device 'faulty' failed its self-check: its uniform playouts differ from the processor's",
            ],
            skipped);
        Assert.Null(Devices.Choose(DeviceKind.Auto, [broken], null));
        Assert.Contains("no driver", Assert.Throws<InputException>(() => Devices.Choose(DeviceKind.Cuda, [broken], null)).Message);
    }

    [Fact]
    public void The_emulator_passes_the_self_check() => Assert.Null(Record.Exception(() => SelfCheck.Run(TestDevices.Get(Backend.Emulator))));

    private static FoundDevice Gpu(string name, Func<ComputeDevice> open) => new(new DeviceInfo(DeviceKind.Cuda, name, 1 << 30, true), open);

    private sealed class RecordingContext : AssemblyLoadContext
    {
        public List<string?> Requested { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Requested.Add(assemblyName.Name);
            return null;
        }
    }
}
