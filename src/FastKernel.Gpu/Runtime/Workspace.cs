using ILGPU.Runtime;

namespace FastKernel.Gpu.Runtime;

/// <summary>The buffers of one session; <see cref="KernelMemory"/> says what each is for.</summary>
internal sealed class Workspace(Accelerator accelerator) : IDisposable
{
    public DeviceArray<int> Tables { get; } = new(accelerator);

    public DeviceArray<float> Weights { get; } = new(accelerator);

    public DeviceArray<int> State { get; } = new(accelerator);

    public DeviceArray<float> Values { get; } = new(accelerator);

    public KernelMemory Memory => new(Tables.View, Weights.View, State.View, Values.View);

    public void Dispose()
    {
        Tables.Dispose();
        Weights.Dispose();
        State.Dispose();
        Values.Dispose();
    }
}
