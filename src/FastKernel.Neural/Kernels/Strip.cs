using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Neural.Kernels;

/// <summary>
/// Four vectors of columns of a row-major matrix. Kernels that sum down the rows take a strip at a time, which keeps
/// four independent sums in registers. A strip that hangs over the edge repeats the last vector.
/// </summary>
internal readonly unsafe struct Strip
{
    private readonly nint second, third, fourth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip(int columnsLeft)
    {
        int lanes = Vector<float>.Count, last = columnsLeft - lanes;
        second = Math.Min(lanes, last);
        third = Math.Min(2 * lanes, last);
        fourth = Math.Min(3 * lanes, last);
    }

    public static int Columns => 4 * Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quad Load(float* from) =>
        new(Vector.Load(from), Vector.Load(from + second), Vector.Load(from + third), Vector.Load(from + fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Quad value, float* to)
    {
        value.A.Store(to);
        value.B.Store(to + second);
        value.C.Store(to + third);
        value.D.Store(to + fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Quad value, float* to) => Store(Load(to) + value, to);
}

/// <summary>The values of one row of a <see cref="Strip"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Quad(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d)
{
    public readonly Vector<float> A = a, B = b, C = c, D = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator +(Quad x, Quad y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator -(Quad x, Quad y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator *(Quad x, Quad y) => new(x.A * y.A, x.B * y.B, x.C * y.C, x.D * y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad All(float value)
    {
        var lanes = new Vector<float>(value);
        return new Quad(lanes, lanes, lanes, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad MultiplyAdd(Quad x, Quad y, Quad z) => new(
        Vector.MultiplyAddEstimate(x.A, y.A, z.A), Vector.MultiplyAddEstimate(x.B, y.B, z.B),
        Vector.MultiplyAddEstimate(x.C, y.C, z.C), Vector.MultiplyAddEstimate(x.D, y.D, z.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Max(Quad x, Quad y) =>
        new(Vector.MaxNative(x.A, y.A), Vector.MaxNative(x.B, y.B), Vector.MaxNative(x.C, y.C), Vector.MaxNative(x.D, y.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quad InverseRoot() => new(
        Vector<float>.One / Vector.SquareRoot(A), Vector<float>.One / Vector.SquareRoot(B),
        Vector<float>.One / Vector.SquareRoot(C), Vector<float>.One / Vector.SquareRoot(D));
}
