using FastKernel.LocalSearch.Insertion;

namespace FastKernel;

public static partial class Algorithms
{
    /// <summary>
    /// Local search that moves one operation at a time, exact under a learning effect, to the first local optimum.
    /// </summary>
    public static Algorithm Descent { get; } = new DescentAlgorithm();

    /// <summary>Iterated local search: descents with a few random moves between them.</summary>
    public static Algorithm Ils { get; } = new IteratedSearchAlgorithm();

    /// <summary>Descents from randomised EST and ECT schedules.</summary>
    public static Algorithm Grasp { get; } = new GraspAlgorithm();

    /// <summary>Tabu search on the neighbourhood of <see cref="Descent"/>.</summary>
    public static Algorithm Tabu { get; } = new InsertionTabuAlgorithm();

    /// <summary>Simulated annealing by random moves of one operation.</summary>
    public static Algorithm Annealing { get; } = new AnnealingAlgorithm();

    private static Algorithm[] LocalSearchFamily => [Descent, Ils, Grasp, Tabu, Annealing];
}
