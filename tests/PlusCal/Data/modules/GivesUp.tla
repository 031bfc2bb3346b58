---- MODULE GivesUp ----
EXTENDS Integers, TLC
\* A process that gives up leaves its bit raised. Its local variable has two initial values.
(* --algorithm GivesUp {
  variable up = [i \in {0, 1} |-> FALSE];
  process (P \in {0, 1}) variable patient \in BOOLEAN; {
    n: while (TRUE) { skip;
    a: up[self] := TRUE;
    b: if (up[1 - self]) { if (patient /\ self = 0) { goto b } else { goto n } };
    c: up[self] := FALSE } }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, up, patient

vars == << pc, up, patient >>

ProcSet == ({0, 1})

Init == (* Global variables *)
        /\ up = [i \in {0, 1} |-> FALSE]
        (* Process P *)
        /\ patient \in [{0, 1} -> BOOLEAN]
        /\ pc = [self \in ProcSet |-> "n"]

n(self) == /\ pc[self] = "n"
           /\ TRUE
           /\ pc' = [pc EXCEPT ![self] = "a"]
           /\ UNCHANGED << up, patient >>

a(self) == /\ pc[self] = "a"
           /\ up' = [up EXCEPT ![self] = TRUE]
           /\ pc' = [pc EXCEPT ![self] = "b"]
           /\ UNCHANGED patient

b(self) == /\ pc[self] = "b"
           /\ IF up[1 - self]
                 THEN /\ IF patient[self] /\ self = 0
                            THEN /\ pc' = [pc EXCEPT ![self] = "b"]
                            ELSE /\ pc' = [pc EXCEPT ![self] = "n"]
                 ELSE /\ pc' = [pc EXCEPT ![self] = "c"]
           /\ UNCHANGED << up, patient >>

c(self) == /\ pc[self] = "c"
           /\ up' = [up EXCEPT ![self] = FALSE]
           /\ pc' = [pc EXCEPT ![self] = "n"]
           /\ UNCHANGED patient

P(self) == n(self) \/ a(self) \/ b(self) \/ c(self)

Next == (\E self \in {0, 1}: P(self))

Spec == Init /\ [][Next]_vars

\* END TRANSLATION
====
