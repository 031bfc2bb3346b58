---- MODULE Tick ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES pc, n
Init == pc = [p \in {0,1} |-> "a"] /\ n = 0
A(p) == pc[p] = "a" /\ n' = n + 1 /\ pc' = [pc EXCEPT ![p] = "b"]
B(p) == pc[p] = "b" /\ pc' = [pc EXCEPT ![p] = "a"] /\ UNCHANGED n
Next == \E p \in {0,1} : A(p) \/ B(p)
Spec == Init /\ [][Next]_<<pc,n>>
Small == n <= 3
====
