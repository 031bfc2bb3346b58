format: 1
question: How do the papers' locks, mailboxes and buffers scale with processes and delay?
engine: run
protocols: [one-bit, three-bit, n-bit-fcfs, bakery, mailbox, buffer]
duration: 3s
warmup: 500ms
repeat: 3
matrix:
  # The mailbox and the buffer have two ends, so their other cells are skipped.
  processes: [2, 4, 8]
  delay: [exp:50us, exp:150us, exp:450us]
plot:
  - {x: processes, series: protocol, facet: delay, y: [throughput, messages]}
  - {x: delay, series: protocol, facet: processes, y: [waiting-p99, fairness-index]}
expect: holds
