---- MODULE Backlog ----
EXTENDS Integers, Sequences, FiniteSets, TLC
VARIABLES q
Init == q = <<>>
Next == (\E v \in {"a", "b"} : q' = Append(q, v)) \/ (q # <<>> /\ q' = Tail(q))
Spec == Init /\ [][Next]_q
Inv == Len(q) < 3
====
