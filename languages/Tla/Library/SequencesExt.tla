---- MODULE SequencesExt ----
\* The part of the community module that algorithms tend to use.
LOCAL INSTANCE Naturals
LOCAL INSTANCE Sequences
LOCAL INSTANCE FiniteSetsExt
LOCAL INSTANCE TLC
ToSet(seq) == {seq[place] : place \in DOMAIN seq}
SetToSeq(set) ==
  LET RECURSIVE Listed(_)
      Listed(left) == IF left = {} THEN <<>> ELSE LET first == CHOOSE any \in left : TRUE IN <<first>> \o Listed(left \ {first})
  IN Listed(set)
SeqOf(set, most) == UNION {[1..length -> set] : length \in 0..most}
BoundedSeq(set, most) == SeqOf(set, most)
Contains(seq, item) == item \in ToSet(seq)
Cons(item, seq) == <<item>> \o seq
Front(seq) == SubSeq(seq, 1, Len(seq) - 1)
Last(seq) == seq[Len(seq)]
Reverse(seq) == [place \in DOMAIN seq |-> seq[Len(seq) + 1 - place]]
Remove(seq, item) == SelectSeq(seq, LAMBDA other : other # item)
RemoveAt(seq, place) == SubSeq(seq, 1, place - 1) \o SubSeq(seq, place + 1, Len(seq))
IsPrefix(part, seq) == Len(part) <= Len(seq) /\ part = SubSeq(seq, 1, Len(part))
IsStrictPrefix(part, seq) == IsPrefix(part, seq) /\ part # seq
IsSuffix(part, seq) == IsPrefix(Reverse(part), Reverse(seq))
InsertAt(seq, place, item) == SubSeq(seq, 1, place - 1) \o <<item>> \o SubSeq(seq, place, Len(seq))
ReplaceAt(seq, place, item) == [seq EXCEPT ![place] = item]
SetToSortSeq(set, Before(_, _)) == SortSeq(SetToSeq(set), Before)
FoldSeq(Combine(_, _), start, seq) == FoldSet(LAMBDA place, sofar : Combine(seq[place], sofar), start, DOMAIN seq)
FoldLeft(Combine(_, _), start, seq) == FoldSeq(LAMBDA item, sofar : Combine(sofar, item), start, seq)
FoldRight(Combine(_, _), seq, start) == FoldSeq(Combine, start, Reverse(seq))
FlattenSeq(seqs) == FoldLeft(LAMBDA sofar, seq : sofar \o seq, <<>>, seqs)
Prefixes(seq) == {SubSeq(seq, 1, length) : length \in 0..Len(seq)}
Suffixes(seq) == {SubSeq(seq, first, Len(seq)) : first \in 1..(Len(seq) + 1)}
CommonPrefixes(seqs) == {part \in Prefixes(CHOOSE any \in seqs : TRUE) : \A seq \in seqs : IsPrefix(part, seq)}
LongestCommonPrefix(seqs) ==
  CHOOSE longest \in CommonPrefixes(seqs) : \A other \in CommonPrefixes(seqs) : Len(other) <= Len(longest)
IsStrictSuffix(part, seq) == IsSuffix(part, seq) /\ part # seq
TupleOf(set, length) == [1..length -> set]
SetToSeqs(set) == {seq \in TupleOf(set, Quantify(set, LAMBDA any : TRUE)) : ToSet(seq) = set}
ReplaceAll(seq, old, new) == [place \in DOMAIN seq |-> IF seq[place] = old THEN new ELSE seq[place]]
====
