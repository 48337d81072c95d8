kafka: {bootstrap: "HOST:PORT"}
topics: {ticks: ticks, allocations: allocations, rejected: rejected, events: events}
checkpoints: {dir: state, interval: 200ms}
portfolios:
  - {name: auto, strategy: auto, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: naive, strategy: naive, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: var, strategy: var, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: m-var, strategy: m-var, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: o-var, strategy: o-var, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: r-ewrls, strategy: r-ewrls, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: eg, strategy: eg, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: buy-and-hold, strategy: buy-and-hold, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: ons, strategy: ons, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: pamr, strategy: pamr, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: olmar, strategy: olmar, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: rmr, strategy: rmr, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: cwmr, strategy: cwmr, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: anticor, strategy: anticor, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: universal, strategy: universal, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: corn, strategy: corn, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: momentum, strategy: momentum, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: mean-variance, strategy: mean-variance, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: ledoit-wolf, strategy: ledoit-wolf, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: risk-parity, strategy: risk-parity, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: hrp, strategy: hrp, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: inverse-volatility, strategy: inverse-volatility, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: max-diversification, strategy: max-diversification, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: walker, strategy: 'r-ewrls:lambda=0.8|0.9|0.99,rank=1|2', walk-forward: 12, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: sharded, strategy: 'r-ewrls:window=999997..1000000,rank=1|2', walk-forward: 12, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: blender, strategy: 'eg:eta=0.1|5', walk-forward: 24, walk-forward-rule: blend, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: own, strategy: fixed, weights: 'AAA=0.6,BBB=0.4', max-turnover: 0.5, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: stroller, strategy: 'm-var', walk-forward: 12, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
  - {name: guarded, strategy: o-var, long-only: true, max-weight: 0.6, cost-bps: 5, delay: 2, band: 0.01, target-volatility: 0.5, cash-rate: 0.02, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}
