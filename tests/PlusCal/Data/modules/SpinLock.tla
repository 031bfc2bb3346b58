---- MODULE SpinLock ----
\* Test-and-set, with a procedure, a macro and a strongly fair label.
EXTENDS Sequences
(* --algorithm SpinLock
variable held = FALSE;
macro Clear(flag) begin flag := FALSE end macro;
procedure Acquire() begin
  take:+ await ~held;
         held := TRUE;
         return
end procedure;
fair process P \in {"left", "right"} begin
  ncs:- while TRUE do
    skip;
    try:  call Acquire();
    cs:   skip;
    exit: Clear(held)
  end while
end process
end algorithm *)
\* BEGIN TRANSLATION
VARIABLES pc, held, stack

vars == << pc, held, stack >>

ProcSet == ({"left", "right"})

Init == (* Global variables *)
        /\ held = FALSE
        /\ stack = [self \in ProcSet |-> << >>]
        /\ pc = [self \in ProcSet |-> "ncs"]

take(self) == /\ pc[self] = "take"
              /\ ~held
              /\ held' = TRUE
              /\ pc' = [pc EXCEPT ![self] = Head(stack[self]).pc]
              /\ stack' = [stack EXCEPT ![self] = Tail(stack[self])]

Acquire(self) == take(self)

ncs(self) == /\ pc[self] = "ncs"
             /\ TRUE
             /\ pc' = [pc EXCEPT ![self] = "try"]
             /\ UNCHANGED << held, stack >>

try(self) == /\ pc[self] = "try"
             /\ stack' = [stack EXCEPT ![self] = << [ procedure |->  "Acquire",
                                                      pc        |->  "cs" ] >>
                                                  \o stack[self]]
             /\ pc' = [pc EXCEPT ![self] = "take"]
             /\ held' = held

cs(self) == /\ pc[self] = "cs"
            /\ TRUE
            /\ pc' = [pc EXCEPT ![self] = "exit"]
            /\ UNCHANGED << held, stack >>

exit(self) == /\ pc[self] = "exit"
              /\ held' = FALSE
              /\ pc' = [pc EXCEPT ![self] = "ncs"]
              /\ stack' = stack

P(self) == ncs(self) \/ try(self) \/ cs(self) \/ exit(self)

Next == (\E self \in ProcSet: Acquire(self))
           \/ (\E self \in {"left", "right"}: P(self))

Spec == /\ Init /\ [][Next]_vars
        /\ \A self \in {"left", "right"} : /\ WF_vars((pc[self] # "ncs") /\ P(self))
                                           /\ WF_vars(Acquire(self))
                                           /\ SF_vars(take(self))

\* END TRANSLATION

Fair == \A p \in ProcSet : pc[p] = "try" ~> pc[p] = "cs"
====
