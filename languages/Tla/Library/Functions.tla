---- MODULE Functions ----
\* The part of the community module that algorithms tend to use.
Range(fun) == {fun[key] : key \in DOMAIN fun}
Restrict(fun, keys) == [key \in keys |-> fun[key]]
IsInjective(fun) == \A one, other \in DOMAIN fun : one # other => fun[one] # fun[other]
Injection(from, to) == {fun \in [from -> to] : IsInjective(fun)}
Surjection(from, to) == {fun \in [from -> to] : Range(fun) = to}
Bijection(from, to) == {fun \in Injection(from, to) : Range(fun) = to}
\* From the least key up, as TLC does it.
FoldFunctionOnSet(Combine(_, _), start, fun, keys) ==
  LET RECURSIVE Over(_, _)
      Over(left, sofar) ==
        IF left = {} THEN sofar ELSE LET least == CHOOSE any \in left : TRUE IN Over(left \ {least}, Combine(fun[least], sofar))
  IN Over(keys, start)
Inverse(fun, from, to) == [image \in to |-> CHOOSE key \in from : image \in Range(fun) => fun[key] = image]
FoldFunction(Combine(_, _), start, fun) == FoldFunctionOnSet(Combine, start, fun, DOMAIN fun)
RestrictDomain(fun, Keeps(_)) == Restrict(fun, {key \in DOMAIN fun : Keeps(key)})
RestrictValues(fun, Keeps(_)) == Restrict(fun, {key \in DOMAIN fun : Keeps(fun[key])})
AntiFunction(fun) == Inverse(fun, DOMAIN fun, Range(fun))
====
