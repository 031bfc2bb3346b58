---- MODULE Tas ----
EXTENDS Integers
(* --algorithm Tas {
  variables lock = FALSE;
  process (P \in {0, 1}) variable old = TRUE; {
    try: old := lock || lock := TRUE;
    tst: if (old) { goto try };
    cs:  skip;
    out: lock := FALSE; goto try
  }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, lock, old

vars == << pc, lock, old >>

ProcSet == ({0, 1})

Init == (* Global variables *)
        /\ lock = FALSE
        (* Process P *)
        /\ old = [self \in {0, 1} |-> TRUE]
        /\ pc = [self \in ProcSet |-> "try"]

try(self) == /\ pc[self] = "try"
             /\ /\ lock' = TRUE
                /\ old' = [old EXCEPT ![self] = lock]
             /\ pc' = [pc EXCEPT ![self] = "tst"]

tst(self) == /\ pc[self] = "tst"
             /\ IF old[self]
                   THEN /\ pc' = [pc EXCEPT ![self] = "try"]
                   ELSE /\ pc' = [pc EXCEPT ![self] = "cs"]
             /\ UNCHANGED << lock, old >>

cs(self) == /\ pc[self] = "cs"
            /\ TRUE
            /\ pc' = [pc EXCEPT ![self] = "out"]
            /\ UNCHANGED << lock, old >>

out(self) == /\ pc[self] = "out"
             /\ lock' = FALSE
             /\ pc' = [pc EXCEPT ![self] = "try"]
             /\ old' = old

P(self) == try(self) \/ tst(self) \/ cs(self) \/ out(self)

Next == (\E self \in {0, 1}: P(self))

Spec == Init /\ [][Next]_vars

\* END TRANSLATION
Mutex == ~(pc[0] = "cs" /\ pc[1] = "cs")
Nobody == pc[0] # "cs"
====
