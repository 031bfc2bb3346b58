---- MODULE Tickets ----
EXTENDS Integers
VARIABLES pc, next, serving, my, log
P == {0,1}
Init == pc = [p \in P |-> "ncs"] /\ next = 0 /\ serving = 0 /\ my = [p \in P |-> 0] /\ log = [k \in 0..3 |-> 0]
ncs(p) == pc[p] = "ncs" /\ pc' = [pc EXCEPT ![p] = "take"] /\ UNCHANGED <<next,serving,my,log>>
take(p) == pc[p] = "take" /\ my' = [my EXCEPT ![p] = next + log[next]] /\ next' = next + 1 /\ pc' = [pc EXCEPT ![p] = "wait"] /\ UNCHANGED <<serving,log>>
wait(p) == pc[p] = "wait" /\ serving = my[p] /\ pc' = [pc EXCEPT ![p] = "cs"] /\ UNCHANGED <<next,serving,my,log>>
cs(p) == pc[p] = "cs" /\ pc' = [pc EXCEPT ![p] = "out"] /\ UNCHANGED <<next,serving,my,log>>
out(p) == pc[p] = "out" /\ serving' = serving + 1 /\ pc' = [pc EXCEPT ![p] = "ncs"] /\ UNCHANGED <<next,my,log>>
Next == \E p \in P : ncs(p) \/ take(p) \/ wait(p) \/ cs(p) \/ out(p)
Spec == Init /\ [][Next]_<<pc,next,serving,my,log>>
Inv == ~(pc[0] = "cs" /\ pc[1] = "cs")
Small == next <= 3
====
