"""Races `streamfolio sweep` against Numba, whole process against whole process, in turns.

    race.py baselines SHARED SCALE RUNS [CASE]...   the four programs in SHARED/baselines
    race.py allocators SHARED SCALE RUNS [CASE]...  the cases of numba/main.py

SCALE multiplies the number of points. A race fails if the two sides' Sharpe ratios differ.
"""
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
FF25, NYSE = "paper/ff25-percent.csv", "olps/nyse-o.csv"
R_EWRLS = "r-ewrls:lambda=0.75..0.999/{},rank=1..25"

# Each program's file, the length of the axis that is scaled, and the same sweep's arguments.
BASELINES = {
    "sweep": (FF25, 200, f"--values percent --accounting constant --rebalance 50,150,250 --strategy {R_EWRLS}"),
    "daily": (FF25, 200, f"--values percent --rebalance 1 --cost-bps 10 --strategy {R_EWRLS}"),
    "olmar": (NYSE, 200, "--values relatives --training 0 --rebalance 1"
                         " --strategy olmar:window=3..52,epsilon=1..100.5/{}"),
    "ovar": (FF25, 100, "--values percent --rebalance 20,40,60"
                        " --strategy o-var:lambda=0.9..0.999/{},window=60|125|250|500,adapt=false"),
}


def timed(command, **environment):
    """The seconds that a command took, and what it printed."""
    start = time.perf_counter()
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, done.stdout


def disagreement(printed, folder):
    """How our results differ from Numba's count and best Sharpe ratio, if they do."""
    count, best = re.match(r"(\d+) backtests; best Sharpe (\S+?)[; ]", printed).groups()
    with open(folder / "metrics.csv", newline="") as file:
        sharpes = [float(row["sharpe"] or "-inf") for row in csv.DictReader(file)]
    same = len(sharpes) == int(count) and abs(max(sharpes) - float(best)) < 1e-6
    return "" if same else f"  DIFFERS: {len(sharpes)} with best {max(sharpes):.6f}, not {count} with {best}"


def race(name, numba, arguments, runs, scratch, narrow):
    """Prints one line of medians. With `narrow`, also runs ours on 256-bit vectors."""
    ours = [HERE.parent / "streamfolio", "sweep", *arguments, "--out", scratch / "out"]
    options = ["", "-XX:UseAVX=2"] if narrow else [""]
    peer, own = [], {option: [] for option in options}
    for _ in range(runs):
        seconds, printed = timed(numba)
        peer.append(seconds)
        for option in options:
            own[option].append(timed(ours, JAVA_OPTS=f"{os.environ.get('JAVA_OPTS', '')} {option}")[0])

    def cell(times):
        spread = f" ({min(times):.1f} to {max(times):.1f})" if runs > 1 else ""
        return f"{statistics.median(times):6.1f} s{spread}"

    line = f"{name:18}{int(printed.split()[0]):8,}  Numba {cell(peer)}"
    for option, times in own.items():
        line += f"  {option or 'ours'} {cell(times)} {statistics.median(peer) / statistics.median(times):.2f}x"
    differs = disagreement(printed, scratch / "out")
    print(line + differs, flush=True)
    return not differs


def baselines(shared, scale, runs, scratch, *cases):
    # Copies whose axis takes its length from the command line, so that a short run fills the cache.
    for name, (_, points, _) in BASELINES.items():
        source = (shared / "baselines" / f"{name}.py").read_text()
        source, found = re.subn(rf"(linspace\([\d., ]+), {points}\)", r"\1, int(sys.argv[2]))", source)
        if found != 1:
            sys.exit(f"{name}.py no longer has one axis of {points} points")
        (scratch / f"{name}.py").write_text(source)
    wide = "avx512f" in Path("/proc/cpuinfo").read_text()
    for name in cases or BASELINES:
        file, points, arguments = BASELINES[name]
        data, length = shared / "data" / file, round(points * scale)
        numba = [sys.executable, scratch / f"{name}.py", data]
        timed([*numba, "2"])
        # Without AVX-512 the flag changes nothing, which a short race is enough to show.
        yield race(name, [*numba, str(length)], [data, *arguments.format(length).split()], runs, scratch,
                   narrow=wide or scale <= 1)


def allocators(shared, scale, runs, scratch, *cases):
    main = [sys.executable, HERE / "numba" / "main.py"]
    for case in cases or timed([*main, "list"])[1].split():
        timed([*main, "run", case, shared / "data", "0.001"])
        arguments = timed([*main, "arguments", case, shared / "data", str(scale)])[1].splitlines()
        yield race(case, [*main, "run", case, shared / "data", str(scale)], arguments, runs, scratch, narrow=False)


if __name__ == "__main__":
    if len(sys.argv) < 5 or sys.argv[1] not in ("baselines", "allocators"):
        sys.exit(__doc__)
    print("Numba", timed([sys.executable, "-c", "import numba; print(numba.__version__)"])[1], end="", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        races = baselines if sys.argv[1] == "baselines" else allocators
        agreed = list(races(Path(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]), Path(folder), *sys.argv[5:]))
    sys.exit(not all(agreed))
