#!/usr/bin/env bash
# Kills a live job with SIGKILL at random moments while ticks arrive, and checks that what it
# committed is the backtest's weights, bit for bit, with none lost or repeated.
# Usage: sandbox/kill-live.sh [KILLS]    (default: 20)
set -euo pipefail

kills=${1:-20}
streamfolio=$(cd "$(dirname "$0")/.." && pwd)/streamfolio
work=$(mktemp -d)
broker='' job='' feed=''
trap 'kill $job $feed $broker 2>/dev/null || true; wait; rm -rf "$work"' EXIT
cd "$work"

await() { # PATTERN FILE PID
  until grep -q "$1" "$2"; do
    kill -0 "$3" 2>/dev/null || { cat "$2" >&2; exit 1; }
    sleep 0.1
  done
}

start_job() {
  : >live.log
  "$streamfolio" live live.yaml --parallelism $((1 + RANDOM % 3)) 2>live.log &
  job=$!
}

# One piece of 100 minutes for each kill, and one more.
awk -v pieces=$((kills + 1)) 'BEGIN {
  srand(1); split("AAA BBB CCC", symbol); split("100 50 20", price)
  for (piece = 0; piece < pieces; piece++) {
    file = "piece-" piece ".csv"
    print "time,symbol,price" >file
    if (piece == 0) print "time,symbol,price"
    for (n = 0; n < 600; n++) for (j = 1; j <= 3; j++) {
      t = 25 + (piece * 600 + n) * 10; price[j] *= 1 + (rand() - 0.5) / 200
      line = sprintf("2024-01-%02dT%02d:%02d:%02dZ,%s,%.6f", 1 + t / 86400, t / 3600 % 24, t / 60 % 60, t % 60, symbol[j], price[j])
      print line >file; print line
    }
    close(file)
  }
}' >market.csv
"$streamfolio" backtest market.csv --values prices --bar 1m --strategy o-var:window=30 \
  --training 30 --rebalance 1 --out backtest >/dev/null
awk -F, 'NR > 1 { printf "%d %s %s %.17g\n", (NR - 2) / 3, $(NF - 2), $(NF - 1), $NF }' \
  backtest/weights.csv >expected
count=$(($(wc -l <expected) / 3))

: >broker.log
"$streamfolio" sandbox --port 0 --partitions 4 >broker.log 2>&1 &
broker=$!
await 'ready at' broker.log "$broker"
cat >live.yaml <<END
kafka:
  bootstrap: $(sed -n 's/^Kafka is ready at //p' broker.log)
topics: {ticks: ticks, allocations: allocations, rejected: rejected}
checkpoints: {dir: state, interval: 200ms}
idle-after: 2s
portfolios:
  - {name: core, instruments: [AAA, BBB, CCC], bar: 1m, strategy: "o-var:window=30", training: 30, rebalance: 1}
END

for ((n = 0; n < kills; n++)); do
  start_job
  "$streamfolio" replay live.yaml "piece-$n.csv" --values prices --rate 120 2>replay.log &
  feed=$!
  # One kill in four strikes while the job is still restoring.
  if ((RANDOM % 4 == 0)); then
    await 'Resuming\|Starting' live.log "$job"
  else
    await Running live.log "$job"
  fi
  sleep "$((RANDOM % 6)).$((RANDOM % 10))$((RANDOM % 10))"
  kill -9 "$job"
  wait "$job" 2>/dev/null || true
  echo "kill $((n + 1)) of $kills: $(tail -n 1 live.log)"
  wait "$feed" || { cat replay.log >&2; exit 1; }
done

"$streamfolio" replay live.yaml "piece-$kills.csv" --values prices 2>replay.log
echo 'close-after: 2s' >>live.yaml
start_job
timeout 300 "$streamfolio" tail live.yaml --count "$count" >/dev/null || echo "allocations are missing" >&2
kill "$job"
wait "$job"
# Ask for one more than there should be, so that a repeat at the very end would show.
timeout 30 "$streamfolio" tail live.yaml --count $((count + 1)) >allocations || true
sed -E 's/.*"time":"([^"]*)".*"sequence":([0-9]+).*"weights":\{([^}]*)\}.*/\2 \1 \3/; s/[",:]([A-Z]{3})":/ \1 /g; s/,//g' allocations |
  awk '{ for (i = 3; i < NF; i += 2) printf "%d %s %s %.17g\n", $1, $2, $i, $(i + 1) }' >actual
diff expected actual | head -n 20
echo "$count allocations equal the backtest's after $kills kills."
