---- MODULE FiniteSetsExt ----
\* The part of the community module that algorithms tend to use.
LOCAL INSTANCE Integers
LOCAL INSTANCE FiniteSets
\* From the least element up, as TLC does it.
FoldSet(Combine(_, _), start, set) ==
  LET RECURSIVE Over(_, _)
      Over(left, sofar) == IF left = {} THEN sofar ELSE LET least == CHOOSE any \in left : TRUE IN Over(left \ {least}, Combine(least, sofar))
  IN Over(set, start)
kSubset(size, set) == {part \in SUBSET set : Cardinality(part) = size}
SymDiff(one, other) == (one \ other) \cup (other \ one)
SumSet(set) == FoldSet(+, 0, set)
Quantify(set, Test(_)) == Cardinality({item \in set : Test(item)})
Max(set) == CHOOSE top \in set : \A other \in set : other <= top
Min(set) == CHOOSE bottom \in set : \A other \in set : bottom <= other
ProductSet(set) == FoldSet(LAMBDA item, sofar : item * sofar, 1, set)
MapThenSumSet(Image(_), set) == FoldSet(LAMBDA item, sofar : Image(item) + sofar, 0, set)
FlattenSet(sets) == UNION sets
====
