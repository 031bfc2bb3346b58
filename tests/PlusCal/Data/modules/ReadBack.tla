---- MODULE ReadBack ----
EXTENDS Integers, TLC
(* --algorithm ReadBack {
  variable x = 0;
  process (P \in {1, 2}) { own: x := self; assert x = self }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, x

vars == << pc, x >>

ProcSet == ({1, 2})

Init == (* Global variables *)
        /\ x = 0
        /\ pc = [self \in ProcSet |-> "own"]

own(self) == /\ pc[self] = "own"
             /\ x' = self
             /\ Assert(x' = self, 
                       "Failure of assertion at line 5, column 44.")
             /\ pc' = [pc EXCEPT ![self] = "Done"]

P(self) == own(self)

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == (\E self \in {1, 2}: P(self))
           \/ Terminating

Spec == Init /\ [][Next]_vars

Termination == <>(\A self \in ProcSet: pc[self] = "Done")

\* END TRANSLATION
====
