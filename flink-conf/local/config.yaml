# The profile of a job that runs inside the launcher's own process.

# Nothing listens beyond this machine, and ports are chosen freely so that runs can overlap.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
rest.bind-port: "0"
web.submit.enable: false

# Allocators update large matrices in place, which RocksDB would serialize on every row.
state.backend.type: hashmap

# A backtest or sweep loses at most this much work to a failure. A live job sets its own interval.
execution.checkpointing.interval: 30s
execution.checkpointing.mode: EXACTLY_ONCE

# In one process a failure is rarely transient, so give up soon and report it.
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 2
restart-strategy.fixed-delay.delay: 100ms

# The number of key groups. State cannot be restored under another value.
pipeline.max-parallelism: 720

# Progress reaches the client with the heartbeats. A long collection pause must not look like a crash.
heartbeat.interval: 500ms
heartbeat.timeout: 10min

# Network buffers are allocated at the start. No operator here uses managed memory.
taskmanager.memory.network.min: 32mb
taskmanager.memory.network.max: 32mb
taskmanager.memory.managed.size: 1mb
