---- MODULE Grouped ----
EXTENDS Integers
(* --algorithm Grouped {
  variables x = 0;
  process (P \in {0, 1}) variable v \in {0, 1}; {
    a: v := 2;
    b: x := 1;
    c: if (~(x = 1 /\ v = 0)) { skip } else { x := 3 }; v := 2
  }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, x, v

vars == << pc, x, v >>

ProcSet == ({0, 1})

Init == (* Global variables *)
        /\ x = 0
        (* Process P *)
        /\ v \in [{0, 1} -> {0, 1}]
        /\ pc = [self \in ProcSet |-> "a"]

a(self) == /\ pc[self] = "a"
           /\ v' = [v EXCEPT ![self] = 2]
           /\ pc' = [pc EXCEPT ![self] = "b"]
           /\ x' = x

b(self) == /\ pc[self] = "b"
           /\ x' = 1
           /\ pc' = [pc EXCEPT ![self] = "c"]
           /\ v' = v

c(self) == /\ pc[self] = "c"
           /\ IF ~(x = 1 /\ v[self] = 0)
                 THEN /\ TRUE
                      /\ x' = x
                 ELSE /\ x' = 3
           /\ v' = [v EXCEPT ![self] = 2]
           /\ pc' = [pc EXCEPT ![self] = "Done"]

P(self) == a(self) \/ b(self) \/ c(self)

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == (\E self \in {0, 1}: P(self))
           \/ Terminating

Spec == Init /\ [][Next]_vars

\* END TRANSLATION
Local == \A i \in {0, 1} : (pc[i] = "a") = (v[i] # 2)
====
