# Repeat with: streamfolio sweep --config run.yaml
format: 1
command: sweep
files:
- market.csv
strategy:
- r-ewrls:rank=1|2
bar: 1m
values: prices
periods-per-year: 525600
delimiter: comma
decimal: point
encoding: UTF-8
training: 20
rebalance: 3,6
accounting: drift
cost-bps: 2
log-signal: false
min-history: 60
stale-after: 60
long-only: false
max-weight: none
max-gross: none
target-volatility: none
band: 0
delay: 0
cash-rate: 0
borrow-bps: 0
walk-forward: none
top: 1
sha256:
  market.csv: 845de8e669780b75c72cf7d33cf29d8b6be6a510e37e817c844a75b3ddbd0670
