# It needs a Redis at 127.0.0.1:6379, or where --service redis=HOST:PORT says.
format: 1
question: How soon do locks recover from a killed silo, a pause and a partition?
engine: run
isolate: true
protocols: [bakery, three-bit, ../real/redis-lock.cs]
properties: [exclusion]
processes: 3
duration: 8s
warmup: 2s
repeat: 3
matrix:
  # A partition cuts a silo off from the registers of the others. Its twin for real code cuts the link to the server.
  inject: [kill-silo:1@2s, pause-silo:1@2s+2s, partition:1@2s+2s, cut-link:1@2s+2s]
plot: {x: inject, series: protocol, y: [next-operation, recovered, longest-pause]}
# Nothing is expected of the lease: it lets two in if the fault happens to strike its holder.
expect:
  - protocol: [bakery, three-bit]
    verdict: holds
    operations: "> 100"
    next-operation: "< 6s"
