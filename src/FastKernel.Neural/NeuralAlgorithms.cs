using FastKernel.Neural.Policies;
using FastKernel.Neural.Storage;

namespace FastKernel.Neural;

/// <summary>The graph-network policies, with weights that are embedded in the package.</summary>
public static class NeuralAlgorithms
{
    /// <summary>Learning to Dispatch (Zhang et al., 2020), for plain job shops.</summary>
    public static Algorithm L2d { get; } = new NeuralAlgorithm(PolicyKind.L2d);

    /// <summary>Residual Scheduling (Ho et al., 2024), for fixed and flexible shops.</summary>
    public static Algorithm Residual { get; } = new NeuralAlgorithm(PolicyKind.Residual);

    /// <summary>Both, with their default settings.</summary>
    public static IReadOnlyList<Algorithm> All { get; } = [L2d, Residual];

    /// <summary>One of these algorithms, its settings kept, with the weights of a safetensors file.</summary>
    /// <exception cref="InputException">
    /// The file is unreadable, damaged or for another policy, or the algorithm has no weights.
    /// </exception>
    public static Algorithm WithWeights(Algorithm algorithm, string path)
    {
        ArgumentNullException.ThrowIfNull(algorithm);
        ArgumentNullException.ThrowIfNull(path);
        if (algorithm is not NeuralAlgorithm neural)
            throw new InputException($"'{algorithm.Name}' takes no weights; 'l2d' and 'residual' do");
        Policy policy = PolicyFile.Load(path);
        if (policy.Shape.Kind != neural.Kind)
            throw new InputException($"these weights are for '{policy.Shape.Name}', not for '{neural.Name}'", path);

        Algorithm result = new NeuralAlgorithm(neural.Kind, policy);
        foreach (AlgorithmSetting setting in neural.Settings)
            if (neural.IsSet(setting.Key)) result = result.With(setting.Key, neural.Text(setting.Key));
        return result;
    }
}
