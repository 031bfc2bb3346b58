engine: [check, simulate, run]
protocols: [my-lock.cs]
properties: [Exclusion]
parameters: {overtakes: 2}
duration: 50ms
max-states: 5000
matrix:
  registers: wants=atomic
  fault: abort
  seed: 7
  reductions: off
  fairness: strong
  memory: pso
  buffer: [2, 4]
  fences: [none, 14&critical-section]
  delay: 0..1ms
  placement: spread
  durable: yes
  inject: drop:1%@0s+10ms & duplicate@0s
  adversary: random
  restart: yes
