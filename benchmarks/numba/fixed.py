"""Fixed targets, swept over the interval and the cost.

Every point is a backtest of its own. The holdings do not depend on the cost, so a program written
for this one grid could walk each interval once, and would be far faster.
"""
import numpy as np
from numba import prange

from algebra import minimise_on_simplex, workspace
from compiler import kernel, parallel
from ledger import TRAINING, hold, open_book, sharpe


@parallel
def _rebalanced(x, targets, intervals, costs):
    result = np.empty((len(costs), len(intervals)))
    for c in prange(len(costs)):
        for i, interval in enumerate(intervals):
            book, target = open_book(x.shape[1]), targets[i]
            for n in range(TRAINING, len(x), interval):
                hold(book, target, x, n, interval, costs[c])
            result[c, i] = sharpe(book)
    return result


def naive(x, intervals, costs):
    d = x.shape[1]
    return _rebalanced(x, np.full((len(intervals), d), 1 / d), intervals, costs)


def buy_and_hold(x, intervals, costs):
    """Later targets are the holdings themselves, so at any interval only the first one trades."""
    return naive(x, np.full_like(intervals, len(x)), costs)


def bcrp(x, intervals, costs):
    return _rebalanced(x, _best_targets(x, intervals), intervals, costs)


@parallel
def _best_targets(x, intervals):
    targets = np.empty((len(intervals), x.shape[1]))
    for i in prange(len(intervals)):
        targets[i] = _log_optimal(_compound(x[TRAINING:], intervals[i]))
    return targets


@kernel
def _compound(x, interval):
    """The price relatives from each trade to the next."""
    relatives = np.ones(((len(x) + interval - 1) // interval, x.shape[1]))
    for n in range(len(x)):
        period = relatives[n // interval]
        for j in range(len(period)):
            period[j] *= 1 + x[n, j]
    return relatives


@kernel
def _log_optimal(relatives):
    """Damped Newton steps on Σ log w'a, each a quadratic program."""
    d = relatives.shape[1]
    weights, scratch = np.full(d, 1 / d), workspace(d)
    for _ in range(1000):
        excess = relatives / (relatives @ weights).reshape(-1, 1) - 1
        hessian = excess.T @ excess
        # With few periods the Hessian is singular. A pull to the current weights moves no optimum.
        pull = 1e-8 * np.trace(hessian) / d
        goal = weights.copy()
        linear = -excess.sum(0) - pull * weights
        minimise_on_simplex(hessian + pull * np.eye(d), linear, goal, scratch)
        decrement = np.linalg.norm(excess @ goal)
        weights += (goal - weights) / (1.0 if decrement < 0.25 else 1 + decrement)
        if decrement < 1e-9:
            break
    return weights
