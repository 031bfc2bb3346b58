---- MODULE Conditional ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES pc, box, got
vars == <<pc, box, got>>
Init == pc = [p \in {1,2} |-> IF p = 1 THEN "a" ELSE "c"] /\ box = [data |-> 0, ready |-> FALSE] /\ got = -1
Put(f, k, v) == [f EXCEPT ![k] = v]
A == pc[1] = "a" /\ box' = (IF box.data = 0 THEN [box EXCEPT !.data = 1] ELSE box) /\ pc' = [pc EXCEPT ![1] = "b"] /\ UNCHANGED got
B == pc[1] = "b" /\ box' = (IF ~box.ready THEN [box EXCEPT !.ready = TRUE] ELSE box) /\ pc' = [pc EXCEPT ![1] = "Done"] /\ UNCHANGED got
C == pc[2] = "c" /\ box.ready /\ pc' = [pc EXCEPT ![2] = "d"] /\ UNCHANGED <<got, box>>
D == pc[2] = "d" /\ got' = box.data /\ pc' = [pc EXCEPT ![2] = "Done"] /\ UNCHANGED box
Next == A \/ B \/ C \/ D
Spec == Init /\ [][Next]_vars
Inv == got # 0
====
