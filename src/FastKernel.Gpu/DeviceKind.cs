namespace FastKernel.Gpu;

/// <summary>What <see cref="Devices.Open"/> looks for.</summary>
public enum DeviceKind
{
    /// <summary>No device: the processor's vector units. ILGPU is not loaded.</summary>
    Cpu,

    /// <summary>The first GPU that passes a self-check against the processor, or else no device.</summary>
    Auto,

    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>An OpenCL 2.0 device, a GPU if there is one.</summary>
    OpenCL,

    /// <summary>ILGPU's CPU accelerator, which runs the device kernels slowly on the processor, for testing.</summary>
    Emulator,
}
