using System.Numerics;

namespace FastKernel.Playouts;

/// <summary>Follows the candidates of a softmax kernel. As a struct type argument, one that does nothing costs nothing.</summary>
internal interface IStepWatcher
{
    /// <summary>All lanes are about to place an option.</summary>
    void Stepping(Vector<int> makespans);

    /// <summary>An operation has become the head of its track. Returns what to add to its options' logits.</summary>
    float Opened(nint lane, nint track, int optionCount);

    /// <summary>The head of a track is placed.</summary>
    void Closed(nint lane, nint track, int operation, int option);
}

internal readonly struct Unwatched : IStepWatcher
{
    public void Stepping(Vector<int> makespans)
    {
    }

    /// <summary>The one number whose addition the compiler may drop.</summary>
    public float Opened(nint lane, nint track, int optionCount) => -0f;

    public void Closed(nint lane, nint track, int operation, int option)
    {
    }
}
