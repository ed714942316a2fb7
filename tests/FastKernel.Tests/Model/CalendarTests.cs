using CsCheck;

namespace FastKernel.Tests.Model;

public class CalendarTests
{
    /// <summary>One period may lie far out, which crowds the others into a single slot of the index.</summary>
    [Fact]
    public void Lookups_equal_a_search_tick_by_tick() =>
        Gen.Select(Gen.Select(Gen.Int[0, 2], Gen.Int[0, 150], Gen.Int[1, 12]).Array[0, 20], Gen.Bool).ForAll(input =>
        {
            List<(int Machine, int From, int To)> periods = [.. input.Item1.Select(p => (p.Item1, p.Item2, p.Item2 + p.Item3))];
            if (input.Item2) periods.Add((0, Limits.Horizon - 1, Limits.Horizon));
            var calendar = new Calendar(3, periods);
            foreach ((int machine, int length) in new[] { (0, 1), (0, 9), (1, 4), (2, 30) })
            {
                bool Fits(int start) => !periods.Any(p => p.Machine == machine && p.From < start + length && p.To > start);
                for (int time = -5; time < 200; time++)
                {
                    (int earliest, int latest) = (time, time);
                    while (!Fits(earliest)) earliest++;
                    while (!Fits(latest - length)) latest--;
                    Assert.Equal(earliest, calendar.EarliestFit(machine, time, length));
                    Assert.Equal(latest, calendar.LatestFit(machine, time, length));
                }
            }
        });
}
