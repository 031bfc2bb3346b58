---- MODULE Lone ----
EXTENDS Integers
VARIABLES pc, n, seen
Init == pc = [p \in {0,1} |-> IF p = 0 THEN "w" ELSE "r"] /\ n = 0 /\ seen = 0
Advance == pc[0] = "w" /\ n' = n + 1 /\ pc' = [pc EXCEPT ![0] = "w"] /\ UNCHANGED seen
Look == pc[1] = "r" /\ seen' = n /\ pc' = [pc EXCEPT ![1] = "r"] /\ UNCHANGED n
Next == Advance \/ Look
Spec == Init /\ [][Next]_<<pc,n,seen>>
Small == n <= 3
====
