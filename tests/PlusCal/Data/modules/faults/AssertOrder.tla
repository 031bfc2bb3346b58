---- MODULE AssertOrder ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES pc, f, r
Init == pc = [p \in {0,1} |-> "a"] /\ f = [p \in {0,1} |-> 0] /\ r = [p \in {0,1} |-> 9]
A(p) == /\ pc[p] = "a"
        /\ Assert(f[1-p] \in {0,1}, "type")
        /\ f' = [f EXCEPT ![p] = 1]
        /\ r' = [r EXCEPT ![p] = f'[1-p]]
        /\ pc' = [pc EXCEPT ![p] = "Done"]
Next == \E p \in {0,1} : A(p)
Spec == Init /\ [][Next]_<<pc,f,r>>
Inv == ~(r[0] = 0 /\ r[1] = 0)
====
