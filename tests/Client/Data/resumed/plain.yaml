engine: [check, simulate, run]
protocols: [my-lock.cs]
