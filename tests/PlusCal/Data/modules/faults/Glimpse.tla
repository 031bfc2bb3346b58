---- MODULE Glimpse ----
EXTENDS Integers
VARIABLES pc, n, seen
Init == pc = [p \in {0,1} |-> IF p = 0 THEN "w" ELSE "r"] /\ n = 0 /\ seen = 0
W == pc[0] = "w" /\ n' = 1 - n /\ pc' = [pc EXCEPT ![0] = "w"] /\ UNCHANGED seen
R == pc[1] = "r" /\ seen' = n /\ pc' = [pc EXCEPT ![1] = "r"] /\ UNCHANGED n
Next == W \/ R
Spec == Init /\ [][Next]_<<pc,n,seen>>
TypeOK == n \in 0..3
Inv == seen <= 2
Small == n <= 2
====
