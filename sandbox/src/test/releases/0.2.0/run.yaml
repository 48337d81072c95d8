# Repeat with: streamfolio sweep --config run.yaml
format: 1
command: sweep
files:
- market.csv
strategy:
- r-ewrls:rank=1|2
bar: 1m
cash-rate: 0
values: prices
periods-per-year: 525600
meaning: inferred
delimiter: comma
decimal: point
encoding: UTF-8
training: 20
rebalance: 3,6
accounting: drift
cost-bps: 2
log-signal: false
min-history: 60
stale-after: auto
freeze-after: 10
max-jump: auto
cagr-by: time
long-only: false
max-weight: none
max-gross: none
group-limit: none
max-turnover: none
max-holdings: none
min-trade: 0
capital: none
impact: 0
max-participation: none
target-volatility: none
band: 0
delay: 0
borrow-bps: 0
walk-forward: none
walk-forward-rule: best
top: 1
sha256:
  market.csv: ea526571a6d565f9167a67a86dc09976d1560dd2f025a3083209d8beea68c7e5
