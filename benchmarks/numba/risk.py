"""Allocators on a window's covariances. Each takes the grid's axes, and returns Sharpe ratios.

Every instrument is taken to move in every window, as it does in the cases' data.
"""
import numpy as np
from numba import prange

from algebra import (add_ridge, dot, minimise_on_simplex, minimum_variance, normalise, solve,
                     workspace)
from compiler import kernel, parallel
from hierarchy import hierarchical_weights
from ledger import COST_BPS, TRAINING, hold, open_book, sharpe

WEEK, MONTH = 5, 21
RIDGES = 100


@kernel
def _empty_sample(d):
    """A window's sums of x and xx', its means, and its covariances with the rows as divisor."""
    return np.zeros(d), np.zeros((d, d)), np.empty(d), np.empty((d, d))


@kernel
def _slide(sample, x, window, decision, interval):
    """Moves the sample on from the previous decision, and returns the number of rows in it."""
    sums, products, means, covariance = sample
    d = len(sums)
    for n in range(decision - interval if decision > TRAINING else 0, decision):
        new, old, leaves = x[n], x[max(n - window, 0)], 1.0 if n >= window else 0.0
        for i in range(d):
            added, removed = new[i], leaves * old[i]
            sums[i] += added - removed
            for j in range(d):
                products[i, j] += added * new[j] - removed * old[j]
    rows = min(decision, window)
    for j in range(d):
        means[j] = sums[j] / rows
    for i in range(d):
        mean = means[i]
        for j in range(d):
            covariance[i, j] = products[i, j] / rows - mean * means[j]
    return rows


@kernel
def _unit_covariances(x, window, interval):
    """Each decision's covariances over their trace, to which the shrinkage adds directly."""
    d, decisions = x.shape[1], range(TRAINING, len(x), interval)
    sample, result = _empty_sample(d), np.empty((len(decisions), d, d))
    for m, n in enumerate(decisions):
        _slide(sample, x, window, n, interval)
        result[m] = sample[3] / np.trace(sample[3])
    return result


def var(x, shrinks, lookbacks):
    """Weekly. All the shrinks share each window's eigenvectors."""
    return np.array([_var(x, _unit_covariances(x, rows, WEEK), shrinks) for rows in lookbacks])


@parallel
def _var(x, covariances, shrinks):
    decisions, d, _ = covariances.shape
    values, parts = np.empty((decisions, d)), np.empty((decisions, d, d))
    for m in prange(decisions):
        spectrum, vectors = np.linalg.eigh(covariances[m])
        values[m], parts[m] = spectrum, vectors * vectors.sum(0)
    result = np.empty(len(shrinks))
    for p in prange(len(shrinks)):
        book, weights, inverses = open_book(d), np.empty(d), np.empty(d)
        for m in range(decisions):
            for k in range(d):
                inverses[k] = 1 / (values[m, k] + shrinks[p])
            for j in range(d):
                weights[j] = dot(parts[m, j], inverses)
            normalise(weights)
            hold(book, weights, x, TRAINING + m * WEEK, WEEK, COST_BPS)
        result[p] = sharpe(book)
    return result


def var_long_only(x, shrinks, lookbacks):
    """Monthly. All the shrinks share each window's covariances."""
    return np.array(
        [_var_long_only(x, _unit_covariances(x, rows, MONTH), shrinks) for rows in lookbacks])


@parallel
def _var_long_only(x, covariances, shrinks):
    d = x.shape[1]
    result = np.empty(len(shrinks))
    for p in prange(len(shrinks)):
        book, weights, scratch = open_book(d), np.full(d, 1 / d), workspace(d)
        hessian, linear = np.empty((d, d)), np.zeros(d)
        for m in range(len(covariances)):
            add_ridge(covariances[m], shrinks[p], hessian)
            minimise_on_simplex(hessian, linear, weights, scratch)
            hold(book, weights, x, TRAINING + m * MONTH, MONTH, COST_BPS)
        result[p] = sharpe(book)
    return result


@parallel
def m_var(x, lookbacks, shrinks):
    """Weekly. A lookback's shrinks share its sample, but are too few to pay for eigenvectors."""
    d = x.shape[1]
    result = np.empty((len(lookbacks), len(shrinks)))
    for p in prange(len(lookbacks)):
        sample, books = _empty_sample(d), [open_book(d) for _ in shrinks]
        means, covariance = sample[2], sample[3]
        factor, weights, tilt = np.empty((d, d)), np.empty(d), np.empty(d)
        for n in range(TRAINING, len(x), WEEK):
            rows = _slide(sample, x, lookbacks[p], n, WEEK)
            for s, shrink in enumerate(shrinks):
                minimum_variance(covariance, shrink * np.trace(covariance), factor, weights)
                for j in range(d):
                    # Makes up for the covariances' divisor, which should be one less.
                    tilt[j] = means[j] * (rows - 1) / rows
                solve(factor, d, tilt)
                rest = 1 - tilt.sum()
                for j in range(d):
                    weights[j] = tilt[j] + rest * weights[j]
                hold(books[s], weights, x, n, WEEK, COST_BPS)
        for s in range(len(shrinks)):
            result[p, s] = sharpe(books[s])
    return result


@parallel
def ledoit_wolf(x, windows):
    """Daily. Running sums of ‖x‖⁴ and ‖x‖²·x give the intensity without a pass over the window."""
    d = x.shape[1]
    fourths, thirds = _running_moments(x)
    result = np.empty(len(windows))
    for p in prange(len(windows)):
        sample, book = _empty_sample(d), open_book(d)
        means, covariance = sample[2], sample[3]
        factor, weights = np.empty((d, d)), np.empty(d)
        for n in range(TRAINING, len(x)):
            rows = _slide(sample, x, windows[p], n, 1)
            trace, length = np.trace(covariance), dot(means, means)
            size, along = 0.0, 0.0
            for i in range(d):
                size += dot(covariance[i], covariance[i])
                along += means[i] * dot(covariance[i], means)
            skew = dot(means, thirds[n]) - dot(means, thirds[n - rows])
            centred = (fourths[n] - fourths[n - rows] - 4 * skew) / rows
            centred += 4 * along + 2 * length * trace + 3 * length * length
            intensity = (centred - size) / rows / (size - trace * trace / d)
            if intensity < 1:
                ridge = intensity / (1 - intensity) * trace / d
                minimum_variance(covariance, ridge, factor, weights)
            else:
                weights[:] = 1 / d
            hold(book, weights, x, n, 1, COST_BPS)
        result[p] = sharpe(book)
    return result


@kernel
def _running_moments(x):
    fourths, thirds = np.zeros(len(x) + 1), np.zeros((len(x) + 1, x.shape[1]))
    for n in range(len(x)):
        length = dot(x[n], x[n])
        fourths[n + 1] = fourths[n] + length * length
        thirds[n + 1] = thirds[n] + length * x[n]
    return fourths, thirds


@parallel
def risk_parity(x, windows):
    """Daily, each solution starting from the one before."""
    d = x.shape[1]
    result = np.empty(len(windows))
    for p in prange(len(windows)):
        sample, book = _empty_sample(d), open_book(d)
        weights, risks = np.full(d, 1 / d), np.empty(d)
        for n in range(TRAINING, len(x)):
            _slide(sample, x, windows[p], n, 1)
            _equalise_risk(sample[3], weights, risks)
            hold(book, weights, x, n, 1, COST_BPS)
        result[p] = sharpe(book)
    return result


@kernel
def _equalise_risk(covariance, weights, risks):
    """Solves for each weight with the others fixed, all at once so that the loops vectorise.

    Between stocks that move together this takes a few rounds of O(d²), and no factorisation.
    """
    d = len(weights)
    for _ in range(1000):
        for i in range(d):
            risks[i] = dot(covariance[i], weights)
        budget, change = dot(weights, risks) / d, 0.0
        for i in range(d):
            half = (risks[i] - covariance[i, i] * weights[i]) / 2
            weight = budget / (half + np.sqrt(half * half + covariance[i, i] * budget))
            change += abs(weight - weights[i])
            weights[i] = weight
        normalise(weights)
        if change < 1e-8:
            return


@parallel
def hrp(x, windows):
    """Daily."""
    d = x.shape[1]
    result = np.empty(len(windows))
    for p in prange(len(windows)):
        sample, book = _empty_sample(d), open_book(d)
        for n in range(TRAINING, len(x)):
            _slide(sample, x, windows[p], n, 1)
            hold(book, hierarchical_weights(sample[3]), x, n, 1, COST_BPS)
        result[p] = sharpe(book)
    return result


@parallel
def o_var_adaptive(x, lambdas, windows):
    """Monthly. Each point's lambda takes its own path, so the points share nothing."""
    result = np.empty(len(lambdas) * len(windows))
    for p in prange(len(result)):
        result[p] = _o_var(x, lambdas[p // len(windows)], windows[p % len(windows)])
    return result


@kernel
def _o_var(x, forgetting, window):
    d = x.shape[1]
    book, factor, weights = open_book(d), np.empty((d, d)), np.empty(d)
    powers, reward, trace = _powers(forgetting, window), x[:TRAINING].sum(0), 0.0
    for n in range(TRAINING):
        trace += dot(x[n], x[n]) * powers[:TRAINING - n].sum() / TRAINING
    ridges = np.linspace(trace / d, trace, RIDGES)
    for m, decision in enumerate(range(TRAINING, len(x), MONTH)):
        powers = _powers(forgetting, window)
        depth = len(powers)
        recent = x[max(decision - depth, 0):decision]
        scatter = recent.T @ (recent * powers[:len(recent)][::-1].copy().reshape(-1, 1))
        ridge = _best_ridge(scatter, ridges, reward)
        minimum_variance(scatter, ridge, factor, weights)
        hold(book, weights, x, decision, MONTH, COST_BPS)
        signs = 0.0
        for n in range(decision, min(decision + MONTH, len(x))):
            new, old = x[n], x[max(n - depth, 0)]
            leaves = powers[-1] * forgetting if n >= depth else 0.0
            for i in range(d):
                added, removed = new[i], leaves * old[i]
                for j in range(d):
                    scatter[i, j] = forgetting * scatter[i, j] + added * new[j] - removed * old[j]
            minimum_variance(scatter, ridge, factor, weights)
            slope = 0.0
            for age in range(1, min(depth, n + 1)):
                fitted = powers[age] * dot(x[n - age], weights)
                slope -= age * fitted * (1 - fitted)
            signs += np.sign(slope)
        proposed = forgetting - signs / ((m + 1) * MONTH)
        if 1e-9 < proposed < 1 - 1e-9:
            forgetting = proposed
    return sharpe(book)


@kernel
def _powers(forgetting, window):
    """The rows' weights by age, as far as they are not lost in rounding."""
    powers = np.ones(window)
    for age in range(1, window):
        powers[age] = powers[age - 1] * forgetting
        if powers[age] < 1e-16 * forgetting:
            return powers[:age]
    return powers


@kernel
def _best_ridge(scatter, ridges, reward):
    values, vectors = np.linalg.eigh(scatter)
    ones, rewards = vectors.sum(0), reward @ vectors
    scores = np.empty(len(ridges))
    for r, ridge in enumerate(ridges):
        earned, invested = 0.0, 0.0
        for k in range(len(values)):
            amount = ones[k] / (values[k] + ridge)
            earned += amount * rewards[k]
            invested += amount * ones[k]
        scores[r] = earned / invested
    return ridges[scores.argmax()]
