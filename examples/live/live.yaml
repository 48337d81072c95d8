# ./streamfolio live examples/live/live.yaml    (docs/live.md explains every key)
kafka:
  bootstrap: 127.0.0.1:9092
topics: {ticks: ticks, allocations: allocations, rejected: rejected}
checkpoints: {dir: state, interval: 1s}

lateness: 2s     # how far out of order a partition's ticks may be
close-after: 5s  # close the last bar once the market has been silent for this long

portfolios:
  - name: core
    instruments: [AAA, BBB, ETF]
    bar: 1m
    strategy: "o-var:window=60"
    training: 60
    rebalance: 5
  - name: cautious
    instruments: [AAA, ETF]
    bar: 5m
    strategy: "var:lookback=12"
    training: 12
    rebalance: 1
    long-only: true
    cost-bps: 2
