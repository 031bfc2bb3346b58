namespace Doorway.Grains;

/// <summary>Lets one piece of a reentrant grain's work through at a time, in the order of asking. It is used on that grain's turns only.</summary>
internal sealed class Gate
{
    private readonly Queue<TaskCompletionSource> waiting = [];
    private bool isTaken;
    private bool isOpenForGood;

    public Task Enter()
    {
        if (!isTaken || isOpenForGood)
        {
            isTaken = true;
            return Task.CompletedTask;
        }

        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Enqueue(turn);
        return turn.Task;
    }

    public void Leave()
    {
        isTaken = waiting.TryDequeue(out var next);
        next?.SetResult();
    }

    /// <summary>For when there is no more work to keep apart, and whoever is inside may never leave.</summary>
    public void OpenForGood()
    {
        isOpenForGood = true;
        while (waiting.TryDequeue(out var next))
            next.SetResult();
    }
}
