format: 1
question: What do throughput and fairness come to as messages get slower?
engine: run
protocols: [one-bit, three-bit, bakery, ticket-lock.cs]
properties: [exclusion]
duration: 2s
matrix:
  processes: 4
  delay: [0, exp:100us, exp:500us, exp:2ms]
expect: holds
