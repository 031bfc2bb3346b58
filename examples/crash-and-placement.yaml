format: 1
question: What does a crash do to the bakery, by where its registers live?
engine: run
isolate: true
protocols: [bakery]
duration: 6s
matrix:
  processes: 6
  placement: [owner, spread]
  durable: [false, true]
  inject: kill-silo@1s
expect:
  - verdict: holds

  # The dead silo takes the survivors' registers with it. That is the platform's fault, not the bakery's.
  - placement: spread
    durable: false
    verdict: inconclusive
