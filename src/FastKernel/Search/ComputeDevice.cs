namespace FastKernel;

/// <summary>
/// An accelerator for rollouts and networks, from the FastKernel.Gpu package. An algorithm asks it for what it needs
/// by testing for an internal interface, so the core never references ILGPU.
/// </summary>
public abstract class ComputeDevice : IDisposable
{
    private protected ComputeDevice()
    {
    }

    /// <summary>The device's name, for display.</summary>
    public abstract string Name { get; }

    /// <summary>Frees the device's memory and compiled kernels.</summary>
    public abstract void Dispose();
}
