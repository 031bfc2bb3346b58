---- MODULE HalfBound ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES n, k
Init == n = 0 /\ k = 0
Next == (n' = n + 1 /\ k' = k) \/ (k' = k + 1 /\ n' = n)
Spec == Init /\ [][Next]_<<n,k>>
Inv == n < 3
C == k < 3
====
