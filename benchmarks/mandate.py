"""Solves with cvxpy the decisions that MandateBenchmark printed, and compares times and weights.

    mandate.py RETURNS.csv < decisions

The problem is compiled once. Only `solve` is timed, so the covariance and its factor cost cvxpy nothing.
"""
import sys
import time

import cvxpy as cp
import numpy as np

WINDOW, RISK_AVERSION, GROUPS = 500, 10, 10
# Solvers' tolerances suit an objective near 1.
SCALE = 1e4

returns = np.genfromtxt(sys.argv[1], delimiter=",", skip_header=1)[:, 1:]
d = returns.shape[1]
decisions = np.loadtxt(sys.stdin)
ours = decisions[:, 1].mean()
print(f"{len(decisions)} decisions on {d} instruments, cvxpy {cp.__version__}\nStreamfolio {ours:8.1f} ms")


def race(solver, frozen):
    """With `frozen`, the covariance stays the first one: another problem, but cvxpy's best case."""
    w, factor, mean, held = cp.Variable(d), cp.Parameter((d, d)), cp.Parameter(d), cp.Parameter(d)
    sums = (np.arange(d) % GROUPS == np.arange(GROUPS)[:, None]).astype(float) @ w
    limits = [cp.sum(w) == 1, w >= 0, w <= 0.02, sums >= 0.08, sums <= 0.12, cp.norm1(w - held) <= 0.2]
    problem, times, errors = None, [], []
    # The first solve compiles, and does not count.
    for row, _, *numbers in [decisions[0], *decisions]:
        sample = returns[int(row) - WINDOW:int(row)]
        covariance = SCALE * RISK_AVERSION * np.cov(sample.T)
        if problem is None:
            risk = cp.quad_form(w, cp.psd_wrap(covariance)) if frozen else cp.sum_squares(factor @ w)
            problem = cp.Problem(cp.Minimize(risk - mean @ w), limits)
        factor.value = np.linalg.cholesky(covariance).T
        mean.value, held.value = SCALE * sample.mean(0), np.array(numbers[:d])
        start = time.perf_counter()
        problem.solve(solver=solver, warm_start=True)
        times.append(1e3 * (time.perf_counter() - start))
        errors.append(np.abs(w.value - numbers[d:]).max())
    theirs = np.mean(times[1:])
    remark = "with the covariance frozen" if frozen else f"weights differ by up to {max(errors):.0e}"
    print(f"{solver:11} {theirs:8.1f} ms, ratio {theirs / ours:5.1f}; {remark}")


for name in ("CLARABEL", "OSQP", "SCS"):
    race(name, frozen=False)
    race(name, frozen=True)
