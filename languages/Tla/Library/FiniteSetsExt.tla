---- MODULE FiniteSetsExt ----
\* The part of the community module that algorithms tend to use.
EXTENDS Folds, Functions
LOCAL INSTANCE Integers
LOCAL INSTANCE FiniteSets
FoldSet(Combine(_, _), start, set) == FoldFunctionOnSet(Combine, start, [item \in set |-> item], set)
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
