---- MODULE Unset ----
EXTENDS Integers, Sequences, FiniteSets, TLC
CONSTANT NULL
VARIABLES x,
          y
Init == x = NULL /\ y = 0
Next == /\ y' = x + 1
        /\ x' = 0
Spec == Init /\ [][Next]_<<x,y>>
Inv == y >= 0
====
