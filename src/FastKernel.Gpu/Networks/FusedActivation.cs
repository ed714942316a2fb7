using FastKernel.Neural.Layers;
using ILGPU.Algorithms;

namespace FastKernel.Gpu.Networks;

/// <summary>A layer's activation, which its kernel applies as it stores, so that it costs no pass of its own.</summary>
internal readonly struct FusedActivation(Layer layer)
{
    private readonly Activation kind = layer.Activation;
    private readonly float slope = layer.Slope;

    public float Apply(float x)
    {
        const float TwoOverLn2 = 2.88539008f;
        return kind == Activation.Tanh ? 1 - 2 / (XMath.Exp2(TwoOverLn2 * x) + 1) : XMath.Max(x, slope * x);
    }
}
