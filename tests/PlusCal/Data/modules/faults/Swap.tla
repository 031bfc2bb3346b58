---- MODULE Swap ----
EXTENDS Integers
(* --algorithm Swap {
  variables x = 1, y = 2;
  process (A = 0) { a: x := y || y := x }
  process (B = 1) { b: await FALSE; x := 0; y := 0 }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, x, y

vars == << pc, x, y >>

ProcSet == {0} \cup {1}

Init == (* Global variables *)
        /\ x = 1
        /\ y = 2
        /\ pc = [self \in ProcSet |-> CASE self = 0 -> "a"
                                        [] self = 1 -> "b"]

a == /\ pc[0] = "a"
     /\ /\ x' = y
        /\ y' = x
     /\ pc' = [pc EXCEPT ![0] = "Done"]

A == a

b == /\ pc[1] = "b"
     /\ FALSE
     /\ x' = 0
     /\ y' = 0
     /\ pc' = [pc EXCEPT ![1] = "Done"]

B == b

Next == A \/ B

Spec == Init /\ [][Next]_vars
\* END TRANSLATION
Swapped == pc[0] = "Done" => x = 2 /\ y = 1
====
