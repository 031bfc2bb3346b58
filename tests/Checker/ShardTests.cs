namespace Doorway.Checker.Tests;

public class ShardTests
{
    // Enough states to fill many pages, and for the table to grow in both of its ways. They differ only in their last word.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public unsafe void It_keeps_each_state_once_in_the_order_of_discovery(int words)
    {
        const int States = 100_000;
        using var memory = new SlabAllocator(new(new(), default));
        var shard = new Shard(words, memory, memory);
        var candidates = new ulong[(States + 1) * words];
        for (var k = 0; k <= States; k++)
            candidates[(k + 1) * words - 1] = (ulong)k;

        fixed (ulong* first = candidates)
        {
            Assert.False(shard.Contains(first));
            shard.AddAll(first, States / 2);
            shard.AddAll(first, States);
            Assert.Equal(States, shard.Count);
            for (var k = 0; k < States; k++)
            {
                var state = first + k * words;
                Assert.Equal(k, shard.Find(state, PackedState.Hash(state, words)));
                Assert.Equal((ulong)k, shard[k][words - 1]);
            }

            Assert.False(shard.Contains(first + States * words));
        }
    }
}
