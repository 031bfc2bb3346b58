---- MODULE Late ----
EXTENDS Integers
(* --algorithm Late {
  variables flag = [i \in {0, 1} |-> 0];
  process (P \in {0, 1}) variable other = 0; {
    try: other := 1 - self;
         with (busy = (flag[other] = 1)) {
           flag[self] := 1;
           if (busy) { goto out } else { goto cs }
         };
    cs:  skip;
    out: flag[self] := 0; goto try
  }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, flag, other

vars == << pc, flag, other >>

ProcSet == ({0, 1})

Init == (* Global variables *)
        /\ flag = [i \in {0, 1} |-> 0]
        (* Process P *)
        /\ other = [self \in {0, 1} |-> 0]
        /\ pc = [self \in ProcSet |-> "try"]

try(self) == /\ pc[self] = "try"
             /\ other' = [other EXCEPT ![self] = 1 - self]
             /\ LET busy == (flag[other'[self]] = 1) IN
                  /\ flag' = [flag EXCEPT ![self] = 1]
                  /\ IF busy
                        THEN /\ pc' = [pc EXCEPT ![self] = "out"]
                        ELSE /\ pc' = [pc EXCEPT ![self] = "cs"]

cs(self) == /\ pc[self] = "cs"
            /\ TRUE
            /\ pc' = [pc EXCEPT ![self] = "out"]
            /\ UNCHANGED << flag, other >>

out(self) == /\ pc[self] = "out"
             /\ flag' = [flag EXCEPT ![self] = 0]
             /\ pc' = [pc EXCEPT ![self] = "try"]
             /\ other' = other

P(self) == try(self) \/ cs(self) \/ out(self)

Next == (\E self \in {0, 1}: P(self))

Spec == Init /\ [][Next]_vars

\* END TRANSLATION
Mutex == ~(pc[0] = "cs" /\ pc[1] = "cs")
====
