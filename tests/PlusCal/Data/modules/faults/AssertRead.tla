---- MODULE AssertRead ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES pc, flag
Init == pc = [p \in {0,1} |-> "a"] /\ flag = [p \in {0,1} |-> 0]
A(p) == pc[p] = "a" /\ flag' = [flag EXCEPT ![p] = 1] /\ pc' = [pc EXCEPT ![p] = "b"]
B(p) == pc[p] = "b" /\ Assert(flag[1-p] \in {0,1}, "type") /\ pc' = [pc EXCEPT ![p] = "c"] /\ UNCHANGED flag
C(p) == pc[p] = "c" /\ flag[1-p] = 0 /\ pc' = [pc EXCEPT ![p] = "cs"] /\ UNCHANGED flag
D(p) == pc[p] = "cs" /\ flag' = [flag EXCEPT ![p] = 0] /\ pc' = [pc EXCEPT ![p] = "a"]
Next == \E p \in {0,1} : A(p) \/ B(p) \/ C(p) \/ D(p)
Spec == Init /\ [][Next]_<<pc,flag>>
Inv == ~(pc[0] = "cs" /\ pc[1] = "cs")
====
