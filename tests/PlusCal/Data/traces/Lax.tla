---- MODULE Laxer ----
EXTENDS Naturals, FiniteSets, TLC
CONSTANT Unneeded
(* --algorithm Lax
variables owner = "nobody", seen = {0, "nobody"};
process P \in {0, 1}
begin
  take: owner := self;
  tell: print <<owner>>[2];
        seen := seen \cup {owner};
end process
end algorithm *)
\* BEGIN TRANSLATION
VARIABLES owner, seen, pc

vars == << owner, seen, pc >>

ProcSet == ({0, 1})

Init == /\ owner = "nobody"
        /\ seen = {0, "nobody"}
        /\ pc = [self \in ProcSet |-> "take"]

take(self) == /\ pc[self] = "take"
              /\ owner' = self
              /\ pc' = [pc EXCEPT ![self] = "tell"]
              /\ seen' = seen

tell(self) == /\ pc[self] = "tell"
              /\ PrintT(<<owner>>[2])
              /\ seen' = (seen \cup {owner})
              /\ pc' = [pc EXCEPT ![self] = "Done"]
              /\ owner' = owner

P(self) == take(self) \/ tell(self)

Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == (\E self \in {0, 1}: P(self))
           \/ Terminating

Spec == Init /\ [][Next]_vars
\* END TRANSLATION

\* TLC rejects this module: for its name, the constant without a value, the print, the sets of two kinds, and the next line.
Unused == nosuch
TypeOK == owner \in Nat \cup {"nobody"} /\ <<owner>> # <<TRUE>>
Few == Cardinality(seen) <= 2
====
