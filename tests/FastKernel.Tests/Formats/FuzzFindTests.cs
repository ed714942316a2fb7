using static FastKernel.Tests.Formats.FormatChecks;

namespace FastKernel.Tests.Formats;

/// <summary>The inputs on which fuzzing made a reader misbehave, each cut down to its cause.</summary>
public class FuzzFindTests
{
    [Theory]
    [InlineData("\v")]
    [InlineData("\f\n")]
    public void A_file_of_rare_white_space_is_empty(string text) => Refused(() => Instance.Parse(text), 1, "empty");
}
