---- MODULE Follower ----
EXTENDS Integers
VARIABLES pc, n, log, seen
Init == pc = [p \in {0,1} |-> IF p = 0 THEN "w" ELSE "r"] /\ n = 0 /\ log = [k \in 0..3 |-> 0] /\ seen = 0
Advance == pc[0] = "w" /\ n' = n + 1 /\ pc' = [pc EXCEPT ![0] = "w"] /\ UNCHANGED <<log, seen>>
Look == pc[1] = "r" /\ seen' = n + log[n] /\ pc' = [pc EXCEPT ![1] = "r"] /\ UNCHANGED <<log, n>>
Next == Advance \/ Look
Spec == Init /\ [][Next]_<<pc,n,log,seen>>
SeesLittle == seen <= 3
Small == n <= 3
====
