"""Parameter sweeps as parallel Numba loops, to time `streamfolio sweep` against.

    main.py list                             the cases
    main.py arguments CASE DATA_DIR [SCALE]  the same sweep's arguments, one on each line
    main.py run CASE DATA_DIR [SCALE]        runs it in Numba

SCALE multiplies the number of points. Run a case at 0.01 before timing it, to fill Numba's cache.
"""
import sys

sys.dont_write_bytecode = True

import compiler  # noqa: F401 (sets the environment before NumPy and Numba load)
from cases import CASES


def main(words):
    if words == ["list"]:
        print(*CASES, sep="\n")
        return
    if len(words) not in (3, 4) or words[0] not in ("arguments", "run") or words[1] not in CASES:
        sys.exit(__doc__)
    case, folder, scale = CASES[words[1]], words[2], float(words[3]) if words[3:] else 1
    if words[0] == "arguments":
        print(*case.arguments(folder, scale), sep="\n")
    else:
        sharpe = case.run(folder, scale)
        print(f"{sharpe.size} backtests; best Sharpe {sharpe.max():.6f}; mean {sharpe.mean():.6f}")


if __name__ == "__main__":
    main(sys.argv[1:])
