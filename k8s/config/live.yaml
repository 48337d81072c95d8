# The live configuration; docs/live.md explains every key.
kafka:
  bootstrap: kafka-bootstrap.kafka.svc:9093
  properties:
    security.protocol: SASL_SSL
    sasl.mechanism: SCRAM-SHA-512
    # Each pod fills these in from the Secret streamfolio-kafka.
    sasl.jaas.config: >-
      org.apache.kafka.common.security.scram.ScramLoginModule required
      username="${KAFKA_USERNAME}" password="${KAFKA_PASSWORD}";
topics: {ticks: ticks, allocations: allocations, rejected: rejected}
checkpoints: {dir: "s3://your-bucket/streamfolio/live/state", interval: 5s}
portfolios:
  - name: core
    instruments: [AAA, BBB, ETF]
    bar: 1m
    strategy: "o-var:window=60"
    training: 60
    rebalance: 5
