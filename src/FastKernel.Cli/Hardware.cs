using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace FastKernel.Cli;

/// <summary>The machine that a figure was measured on.</summary>
internal sealed record Hardware(string Processor, int Cores, string Vectors, string System, string Runtime, string? Device = null)
{
    public static Hardware Current => field ??= new(
        ProcessorName(), Environment.ProcessorCount, VectorUnit,
        RuntimeInformation.OSDescription, RuntimeInformation.FrameworkDescription);

    /// <summary>The width at which the kernels run in this process, and the instruction set behind it.</summary>
    public static string VectorUnit => Vector.IsHardwareAccelerated
        ? $"{Vector<byte>.Count * 8}-bit {InstructionSet}, {Vector<int>.Count} lanes of 32 bits"
        : "no vector instructions";

    private static string InstructionSet =>
        Avx512F.IsSupported ? "AVX-512"
            : Avx2.IsSupported ? "AVX2"
            : Sse2.IsSupported ? "SSE"
            : AdvSimd.IsSupported ? "NEON"
            : "vectors";

    private static string ProcessorName()
    {
        const int BrandLeaf = unchecked((int)0x80000002);
        if (!X86Base.IsSupported) return $"{RuntimeInformation.ProcessArchitecture} processor";
        var brand = new int[12];
        for (int i = 0; i < 3; i++)
            (brand[4 * i], brand[4 * i + 1], brand[4 * i + 2], brand[4 * i + 3]) = X86Base.CpuId(BrandLeaf + i, 0);
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(brand.AsSpan())).Trim('\0', ' ');
    }
}
