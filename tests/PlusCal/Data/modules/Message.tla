---- MODULE Message ----
EXTENDS Integers, TLC
\* The reader takes the two in the wrong order, though it uses them in the right one.
(* --algorithm Message {
  variables data = 0, ready = 0;
  process (Writer = 0) { fill: data := 1; tell: ready := 1 }
  process (Reader = 1) { take: with (d = data, r = ready) { assert r = 1 => d = 1 } }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, data, ready

vars == << pc, data, ready >>

ProcSet == {0} \cup {1}

Init == (* Global variables *)
        /\ data = 0
        /\ ready = 0
        /\ pc = [self \in ProcSet |-> CASE self = 0 -> "fill"
                                        [] self = 1 -> "take"]

fill == /\ pc[0] = "fill"
        /\ data' = 1
        /\ pc' = [pc EXCEPT ![0] = "tell"]
        /\ ready' = ready

tell == /\ pc[0] = "tell"
        /\ ready' = 1
        /\ pc' = [pc EXCEPT ![0] = "Done"]
        /\ data' = data

Writer == fill \/ tell

take == /\ pc[1] = "take"
        /\ LET d == data IN
             LET r == ready IN
               Assert(r = 1 => d = 1, 
                      "Failure of assertion at line 7, column 61.")
        /\ pc' = [pc EXCEPT ![1] = "Done"]
        /\ UNCHANGED << data, ready >>

Reader == take

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == Writer \/ Reader
           \/ Terminating

Spec == Init /\ [][Next]_vars

Termination == <>(\A self \in ProcSet: pc[self] = "Done")

\* END TRANSLATION
====
