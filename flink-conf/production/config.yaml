# The profile of a cluster that runs Streamfolio. Add the addresses of your own, and use it as
# Flink's conf/config.yaml. docs/operations.md lists the settings that a job brings along anyway.

# --- State

# Allocators update large matrices in place, which RocksDB would serialize on every row.
state.backend.type: hashmap

# The number of key groups, and so the largest parallelism. It has many divisors, so keys spread
# evenly. State cannot be restored under another value.
pipeline.max-parallelism: 720

# --- Checkpoints. They go to a run's --work-dir, or to a live configuration's checkpoints.dir.

# A backtest or sweep loses at most this much work to a failure. A live job sets its own interval.
execution.checkpointing.interval: 1min
execution.checkpointing.mode: EXACTLY_ONCE

# A live job publishes nothing while a checkpoint hangs.
execution.checkpointing.timeout: 5min

# One slow write to the store restarts nothing; a second in a row does.
execution.checkpointing.tolerable-failed-checkpoints: 1

# A live job that is cancelled or fails resumes from its newest checkpoint. Two more are kept in case
# that one is damaged.
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
execution.checkpointing.num-retained: 3

# With a shared folder here, a large live job checkpoints only what has changed.
# state.changelog.storage: filesystem
# state.changelog.dstl.dfs.base-path: s3://your-bucket/streamfolio/changes
# state.changelog.dstl.dfs.upload.timeout: 1min

# --- Restarts

# The first retry comes at once and later ones up to 30 s apart. Ten faults without two quiet minutes
# between them fail the job, with the last one's message. A live job brings its own, without a limit.
restart-strategy.type: exponential-delay
restart-strategy.exponential-delay.initial-backoff: 1s
restart-strategy.exponential-delay.max-backoff: 30s
restart-strategy.exponential-delay.reset-backoff-threshold: 2min
restart-strategy.exponential-delay.attempts-before-reset-backoff: 10

# Progress reaches the client with the heartbeats. A silent TaskManager is given up after a minute,
# which a full collection of a large heap must stay under.
heartbeat.interval: 2s
heartbeat.timeout: 1min

# --- Memory

# In application mode the JobManager also ranks a sweep, at about 1 kB for each backtest.
jobmanager.memory.process.size: 2g

# All state is on the heap, and no operator uses managed memory.
taskmanager.memory.process.size: 4g
taskmanager.memory.managed.size: 0b

# The work is arithmetic, so give each slot a core.
taskmanager.numberOfTaskSlots: 2

# --- The JVM

# Without the vector module results are the same, but come more slowly. A live cluster can drop the
# parallel collector for the default one's shorter pauses.
env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:+UseParallelGC

# What Flink needs on Java 17 to run these jobs.
env.java.opts.all: --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED

# --- Metrics

# Prometheus scrapes each process at the first free port of the range. The reporter is one of the
# plugins that Flink ships.
metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prom.port: 9249-9259

# Labels keep the names of portfolios and reasons. Flink would turn non-positive into non_positive.
# The reporter ignores this value without its quotes.
metrics.reporter.prom.filterLabelValueCharacters: "false"
