format: 1
question: Which locks keep exclusion when their registers may flicker?
engine: check
protocols: [one-bit, three-bit, n-bit-fcfs, bakery, peterson, round-robin, my-lock.cs, szymanski.cs]
properties: [exclusion]
matrix:
  processes: 2
  registers: [atomic, regular, safe]
expect:
  - verdict: holds
  - protocol: [peterson, round-robin, my-lock, szymanski]
    registers: [regular, safe]
    verdict: violated
