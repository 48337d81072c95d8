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


def compiled():
    w, factor, mean, held = cp.Variable(d), cp.Parameter((d, d)), cp.Parameter(d), cp.Parameter(d)
    sums = (np.arange(d) % GROUPS == np.arange(GROUPS)[:, None]).astype(float) @ w
    limits = [cp.sum(w) == 1, w >= 0, w <= 0.02, sums >= 0.08, sums <= 0.12, cp.norm1(w - held) <= 0.2]
    return cp.Problem(cp.Minimize(cp.sum_squares(factor @ w) - mean @ w), limits), w, factor, mean, held


for solver in sorted({"CLARABEL", "OSQP", "PIQP", "SCS"} & set(cp.installed_solvers())):
    problem, w, factor, mean, held = compiled()
    times, errors = [], []
    # The first solve compiles, and does not count.
    for row, _, *numbers in [decisions[0], *decisions]:
        sample = returns[int(row) - WINDOW:int(row)]
        factor.value = np.linalg.cholesky(SCALE * RISK_AVERSION * np.cov(sample.T)).T
        mean.value, held.value = SCALE * sample.mean(0), np.array(numbers[:d])
        start = time.perf_counter()
        problem.solve(solver=solver, warm_start=True)
        times.append(1e3 * (time.perf_counter() - start))
        errors.append(np.abs(w.value - numbers[d:]).max())
    theirs = np.mean(times[1:])
    print(f"{solver:11} {theirs:8.1f} ms, ratio {theirs / ours:5.1f}; weights differ by up to {max(errors):.0e}")
