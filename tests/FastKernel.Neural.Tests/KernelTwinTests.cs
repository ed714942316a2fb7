using FastKernel.Neural.Kernels;

namespace FastKernel.Neural.Tests;

public sealed class KernelTwinTests
{
    public static TheoryData<bool, int> Widths => new()
    {
        { true, 1 }, { true, 7 }, { true, 24 }, { true, 40 }, { true, 64 },
        { false, 1 }, { false, 9 }, { false, 32 }, { false, 56 }, { false, 256 },
    };

    [Theory]
    [MemberData(nameof(Widths))]
    public void ScoresEqualThoseOfThePlainLayers(bool l2d, int width)
    {
        Policy policy = Fixtures.Jittered(new PolicyShape(l2d ? PolicyKind.L2d : PolicyKind.Residual, width, Extended: true));
        GraphBatch batch = Fixtures.Batch(policy, Fixtures.Generated(policy.Shape.Kind, 5, width > 64 ? 3 : 4));
        double[] plain = new PlainLayers(policy.Network, [.. policy.Weights.Select(weight => (double)weight)], batch).Run();
        Fixtures.AssertClose(plain[..batch.Candidates.Count], Fixtures.Scores(policy, batch), 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SharedRowsScoreAsTheNetworkWithAMessagePerEdge(bool keepsDispatched)
    {
        Policy policy = Fixtures.Jittered(new PolicyShape(PolicyKind.Residual, 6, KeepsDispatched: keepsDispatched));
        int compared = 0;
        Shops.Any(Fixtures.ResidualFeatures, jobs: 5, machines: 4, operationsPerJob: 4).ForAll(random =>
        {
            Instance shop = random.Build();
            var plain = new PerEdgeResidual(policy, shop);
            var sequence = new int[shop.OperationCount];
            foreach (Episode episode in Fixtures.Decisions(policy.Shape, shop))
            {
                episode.WriteSequence(sequence);
                Fixtures.AssertClose(plain.Scores(sequence.AsSpan(0, episode.Length), [.. episode.Candidates]),
                    Fixtures.Scores(policy, episode), 1e-4);
                compared++;
            }
        }, count: 40);
        Assert.True(compared > 50);
    }

    [Fact]
    public unsafe void TheMultiplyIsExactOnWholeNumbersAtEveryEdgeOfATile()
    {
        var random = new Rng(1, 0);
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Between(-8, 8))];
        foreach (int rows in new[] { 1, 2, 5, 6, 7, 47, 48, 49, 100 })
        {
            foreach ((int depth, int columns) in new[] { (1, Network.Padded(1)), (13, 2 * Network.Padded(1)),
                (8, 3 * Network.Padded(1)) })
            {
                // The row after the product must stay as it is.
                float[] a = Draw(rows * depth), b = Draw(depth * columns), start = Draw((rows + 1) * columns);
                float[] plain = [.. start], transposed = [.. start], expectedPlain = [.. start], expectedTransposed = [.. start];
                for (int cell = 0; cell < rows * columns; cell++)
                {
                    (int i, int j) = Math.DivRem(cell, columns);
                    expectedPlain[cell] = Enumerable.Range(0, depth).Sum(k => a[i * depth + k] * b[k * columns + j]);
                    expectedTransposed[cell] += Enumerable.Range(0, depth).Sum(k => a[k * rows + i] * b[k * columns + j]);
                }

                var packed = new AlignedFloats();
                MatrixMultiply.Pack(b, columns, 1, depth, columns, packed);
                fixed (float* left = a, right = b, first = plain, second = transposed)
                {
                    MatrixMultiply.OfPacked(left, packed.Start, first, rows, depth, columns).Run();
                    MatrixMultiply.OfTransposed(left, right, second, rows, depth, columns).Run();
                }
                GC.KeepAlive(packed);
                Assert.Equal(expectedPlain, plain);
                Assert.Equal(expectedTransposed, transposed);
            }
        }
    }
}
