using FastKernel.Formats;

namespace FastKernel;

public sealed partial class Schedule
{
    /// <summary>Reads a schedule of an instance from JSON or CSV. <see cref="Verifier"/> says whether it is feasible.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, is invalid, or names what the instance does not have.
    /// </exception>
    public static Schedule Load(Instance instance, string path)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(path);
        return ScheduleFile.Load(path).Resolve(instance);
    }
}
