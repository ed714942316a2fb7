using ILGPU;
using ILGPU.Runtime;

namespace FastKernel.Gpu.Runtime;

/// <summary>A buffer on the device that is reused and only grows. It is never empty, so it can always be an argument.</summary>
internal sealed class DeviceArray<T>(Accelerator accelerator) : IDisposable
    where T : unmanaged
{
    private MemoryBuffer1D<T, Stride1D.Dense> buffer = accelerator.Allocate1D<T>(1);

    public ArrayView<T> View => buffer.View.BaseView;

    /// <summary>Makes room. If it has to grow, it takes <paramref name="spare"/> more, and loses its contents.</summary>
    /// <exception cref="InputException">The device has no such room, as when another program holds its memory.</exception>
    public void Reserve(long length, long spare = 0)
    {
        if (length <= buffer.Length) return;
        buffer.Dispose();
        try
        {
            buffer = accelerator.Allocate1D<T>(length + spare);
        }
        catch (AcceleratorException failure)
        {
            string cause = $"the device '{accelerator.Name}' refused a buffer of {(length + spare) >> 18} MB: {failure.Message}";
            throw new InputException(cause, inner: failure);
        }
    }

    /// <summary>Copies to the device, after all that is queued, and waits for it.</summary>
    public void Upload(ReadOnlySpan<T> source, int offset = 0)
    {
        if (!source.IsEmpty) View.SubView(offset, source.Length).CopyFromCPU(accelerator.DefaultStream, source);
    }

    /// <summary>Copies from the device, after all that is queued, and waits for it.</summary>
    public void Download(Span<T> target, int offset = 0)
    {
        if (!target.IsEmpty) View.SubView(offset, target.Length).CopyToCPU(accelerator.DefaultStream, target);
    }

    public void Dispose() => buffer.Dispose();
}
