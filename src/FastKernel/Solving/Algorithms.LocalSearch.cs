namespace FastKernel;

public static partial class Algorithms
{
    private static Algorithm[] LocalSearchFamily => [];
}
