---- MODULE Subroutine ----
EXTENDS Integers, Sequences, TLC
CONSTANT N
VARIABLES pc, sem, cnt, q, stack

(* define statement *)
Free == sem > 0

VARIABLES by, t, k

vars == << pc, sem, cnt, q, stack, by, t, k >>

ProcSet == 0..N

Init == (* Global variables *)
        /\ sem = 1
        /\ cnt = 0
        /\ q = <<>>
        (* Procedure inc *)
        /\ by = [ self \in ProcSet |-> 0]
        /\ t = [ self \in ProcSet |-> 0]
        (* Process W *)
        /\ k \in [1..N -> {1, 2}]
        /\ stack = [self \in ProcSet |-> << >>]
        /\ pc = [self \in ProcSet |-> IF self = 0 THEN "s" ELSE "a"]

i1(self) == /\ pc[self] = "i1"
            /\ t' = [t EXCEPT ![self] = cnt]
            /\ pc' = [pc EXCEPT ![self] = "i2"]
            /\ UNCHANGED << sem, cnt, q, stack, by, k >>

i2(self) == /\ pc[self] = "i2"
            /\ cnt' = t[self] + by[self]
            /\ pc' = [pc EXCEPT ![self] = Head(stack[self]).pc]
            /\ t' = [t EXCEPT ![self] = Head(stack[self]).t]
            /\ by' = [by EXCEPT ![self] = Head(stack[self]).by]
            /\ stack' = [stack EXCEPT ![self] = Tail(stack[self])]
            /\ UNCHANGED << sem, q, k >>

inc(self) == i1(self) \/ i2(self)

a(self) == /\ pc[self] = "a"
           /\ sem > 0
           /\ sem' = sem - 1
           /\ pc' = [pc EXCEPT ![self] = "b"]
           /\ UNCHANGED << cnt, q, stack, by, t, k >>

b(self) == /\ pc[self] = "b"
           /\ /\ by' = [by EXCEPT ![self] = 1]
              /\ stack' = [stack EXCEPT ![self] = << [ procedure |->  "inc",
                                                       pc        |->  "c",
                                                       t         |->  t[self],
                                                       by        |->  by[self] ] >>
                                                   \o stack[self]]
           /\ t' = [t EXCEPT ![self] = 0]
           /\ pc' = [pc EXCEPT ![self] = "i1"]
           /\ UNCHANGED << sem, cnt, q, k >>

c(self) == /\ pc[self] = "c"
           /\ sem' = sem + 1
           /\ \E d \in {1, 2}:
                q' = Append(q, d)
           /\ pc' = [pc EXCEPT ![self] = "e"]
           /\ UNCHANGED << cnt, stack, by, t, k >>

e(self) == /\ pc[self] = "e"
           /\ \/ /\ Assert(cnt > 0, "Failure of assertion at line 24, column 13.")
              \/ /\ TRUE
           /\ pc' = [pc EXCEPT ![self] = "Done"]
           /\ UNCHANGED << sem, cnt, q, stack, by, t, k >>

W(self) == a(self) \/ b(self) \/ c(self) \/ e(self)

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

S == pc[0] = "s" /\ sem = 5 /\ sem' = 1 /\ pc' = [pc EXCEPT ![0] = "s2"] /\ UNCHANGED <<cnt, q, stack, by, t, k>>
S2 == pc[0] = "s2" /\ pc' = [pc EXCEPT ![0] = "s"] /\ UNCHANGED <<sem, cnt, q, stack, by, t, k>>
Next == S \/ S2 \/ (\E self \in ProcSet: inc(self))
           \/ (\E self \in 1..N: W(self))
           \/ Terminating

Spec == /\ Init /\ [][Next]_vars
        /\ \A self \in 1..N : WF_vars(W(self)) /\ SF_vars(c(self)) /\ WF_vars(inc(self))

Termination == <>(\A self \in ProcSet: pc[self] = "Done")

Inv == (\A p \in 1..N : pc[p] = "Done") => cnt = N
====
