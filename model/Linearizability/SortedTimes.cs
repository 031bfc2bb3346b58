namespace Doorway.Model;

/// <summary>Sorting and searching by time, on plain arrays, as a history may have millions of calls.</summary>
internal static class SortedTimes
{
    /// <summary>Sorts some numbers in place by their times. Those with equal times are put in ascending order.</summary>
    public static int[] Order(int[] numbers, Func<int, long> timeOf)
    {
        var times = new long[numbers.Length];
        var isSorted = true;
        for (var k = 0; k < numbers.Length; k++)
        {
            times[k] = timeOf(numbers[k]);
            isSorted &= k == 0 || times[k - 1] <= times[k];
        }

        if (!isSorted)
            Array.Sort(times, numbers);
        for (int first = 0, next = 1; first < numbers.Length; first = next++)
        {
            while (next < numbers.Length && times[next] == times[first])
                next++;
            if (next - first > 1)
                Array.Sort(numbers, first, next - first);
        }

        return numbers;
    }

    /// <summary>The numbers below <paramref name="count"/>, in order of their times.</summary>
    public static int[] Order(int count, Func<int, long> timeOf) => Order([.. Enumerable.Range(0, count)], timeOf);

    /// <summary>How many of some ascending times are at most <paramref name="limit"/>.</summary>
    public static int CountUpTo(long[] times, long limit) => CountWhile(times.Length, k => times[k] <= limit);

    /// <summary>How many numbers from 0 on pass a test that is true up to some point, and false from there to <paramref name="count"/>.</summary>
    public static int CountWhile(int count, Func<int, bool> test)
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = test(middle) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
