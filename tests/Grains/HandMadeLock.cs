namespace Doorway.Grains.Tests;

/// <summary>A spin lock on one bit, written as an automaton, with no routine in it. The hasty one tests and sets in two steps.</summary>
internal sealed class HandMadeLock(bool isHasty) : IProtocolDefinition, IPurityWatch
{
    public static readonly HandMadeLock Correct = new(isHasty: false);
    public static readonly HandMadeLock Hasty = new(isHasty: true);

    public ProtocolAttribute About { get; } = new(isHasty ? "hand-made-hasty" : "hand-made");

    public bool IsLock => true;

    public bool HasAssertions => false;

    public ProtocolOrigin? Origin => null;

    public string Code => "1";

    public IReadOnlyDictionary<string, string> Sources { get; } = new Dictionary<string, string>();

    public Site DeclaredAt => default;

    public IEnumerable<Site> AccessSites => [];

    public bool MayOverflowStack => false;

    public ProcessFactory Declare(DeclarationBuilder builder)
    {
        builder.Families.Add(new("held", Domain.Bool, RegisterKind.Atomic, First: 0, Width: 1));
        builder.Registers.Add(new(0, builder.Families[0], Index: null, Owner: null) { Initial = 0 });
        return (declaration, id) => new Spinner(declaration, id, isHasty);
    }

    public IPurityWatch WatchPurity() => this;

    public void AfterStep() { }

    public void RequireNothingShared() { }

    // Its next action and its section are all of its state.
    private sealed class Spinner : Automaton
    {
        private readonly EventKind test;

        public Spinner(Declaration declaration, int id, bool isHasty)
            : base(declaration, id)
        {
            test = isHasty ? EventKind.Read : EventKind.Update;
            Ask(EventKind.BeginDoorway);
            Ask(test);
        }

        public override long Updated(long old) => 1;

        protected override void Resume(ref Event action, int place)
        {
            var (kind, wasHeld) = (action.Kind, action.Value == 1);
            if (kind == EventKind.Update)
                action.Written = 1;
            if (Section == Section.Doorway)
                Note(EventKind.EndDoorway);
            if (Section == Section.Exit)
            {
                Note(EventKind.Rest);
                Ask(EventKind.BeginDoorway);
                Ask(test);
            }
            else if (wasHeld)
                Ask(test);
            else if (kind == EventKind.Read)
                Ask(EventKind.Write, written: 1);
            else
            {
                Note(EventKind.Enter);
                Ask(EventKind.Leave);
                Ask(EventKind.Write, written: 0);
            }
        }

        protected override void BeginFault() => throw new NotSupportedException();

        protected override long[] SaveVariables() => [];

        private void Ask(EventKind kind, long written = 0) =>
            steps.Add(isComing: true) = new()
            {
                Kind = kind,
                Process = (byte)Id,
                Written = written,
            };

        private void Note(EventKind kind) => Commit(steps.Add(isComing: false) = new() { Kind = kind, Process = (byte)Id });
    }
}
