using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Neural.Training;

/// <summary>The optimiser of Kingma and Ba, with PyTorch's constants. Padding has no gradient, so it stays zero.</summary>
internal sealed class Adam(float[] mean, float[] square)
{
    private const float MeanDecay = 0.9f, SquareDecay = 0.999f, Epsilon = 1e-8f;

    /// <summary>The running mean of the gradient.</summary>
    public float[] Mean => mean;

    /// <summary>The running mean of its square.</summary>
    public float[] Square => square;

    /// <summary>Makes the update with the given number, counted from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(float[] weights, ReadOnlySpan<float> gradient, double rate, long number)
    {
        float step = (float)(rate / (1 - Math.Pow(MeanDecay, number))), unbias = (float)(1 / (1 - Math.Pow(SquareDecay, number)));
        for (int at = 0; at < weights.Length; at += Vector<float>.Count)
        {
            var now = new Vector<float>(gradient[at..]);
            Vector<float> first = new Vector<float>(mean, at) * MeanDecay + now * (1 - MeanDecay);
            Vector<float> second = new Vector<float>(square, at) * SquareDecay + now * now * (1 - SquareDecay);
            first.CopyTo(mean, at);
            second.CopyTo(square, at);
            (new Vector<float>(weights, at) - first * step / (Vector.SquareRoot(second * unbias) + new Vector<float>(Epsilon)))
                .CopyTo(weights, at);
        }
    }
}
