using ILGPU.Algorithms;

namespace FastKernel.Gpu.Rollouts;

/// <summary>
/// The random numbers of one step of one playout. They are a hash of the seed and those two counters (SplitMix64, entered
/// at that place in its stream), so threads keep no generator, and the result does not depend on how work is launched.
/// </summary>
internal readonly struct StepNoise(long seed, int playout, int step)
{
    private readonly uint bits =
        (uint)(new Rng((ulong)seed + (ulong)(((long)playout << 32) + step) * 0x9E3779B97F4A7C15).Next() >> 32);

    /// <summary>Uniform in <c>[0, count)</c>.</summary>
    public int Below(int count) => (int)((ulong)bits * (ulong)(long)count >> 32);

    /// <summary>
    /// A standard Gumbel variate for an option. The candidate with the largest logit plus variate is a draw from the
    /// softmax, which takes one pass and no stored weights: arithmetic is cheap on a GPU, and memory traffic is not.
    /// </summary>
    public float Gumbel(int option)
    {
        const float Ln2 = 0.69314718f;

        // The finaliser of MurmurHash3.
        uint hash = bits + (uint)option * 0x9E3779B9;
        hash = (hash ^ (hash >> 16)) * 0x85EBCA6B;
        hash = (hash ^ (hash >> 13)) * 0xC2B2AE35;
        float uniform = ((int)(hash >> 9) + 0.5f) * (1f / (1 << 23));

        // A GPU's logarithm may round to 0 near 1, where 1 - u is both a lower bound and a close value.
        return -Ln2 * XMath.Log2(XMath.Max(-Ln2 * XMath.Log2(uniform), 1 - uniform));
    }
}
