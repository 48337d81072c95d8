"""Online allocators, traded daily. Each takes the grid's axes, and returns Sharpe ratios."""
import numpy as np
from numba import prange

from algebra import add_outer, dot, minimise_on_simplex, normalise, step_on_simplex, workspace
from compiler import kernel, parallel
from ledger import COST_BPS, TRAINING, hold, open_book, sharpe


@kernel
def _start(x):
    d = x.shape[1]
    return np.full(d, 1 / d), open_book(d)


@parallel
def eg(x, etas):
    result = np.empty(len(etas))
    for p in prange(len(etas)):
        weights, book = _start(x)
        for n in range(len(x)):
            if n >= TRAINING:
                hold(book, weights, x, n, 1, COST_BPS)
            rate = etas[p] / (1 + dot(weights, x[n]))
            for j in range(len(weights)):
                weights[j] *= np.exp(rate * x[n, j])
            normalise(weights)
        result[p] = sharpe(book)
    return result


@parallel
def pamr(x, epsilons, caps):
    """Variant 1."""
    deviations = x - x.sum(1).reshape(-1, 1) / x.shape[1]
    squares = (deviations * deviations).sum(1)
    result = np.empty(len(epsilons) * len(caps))
    for p in prange(len(result)):
        epsilon, cap = epsilons[p // len(caps)], caps[p % len(caps)]
        weights, book = _start(x)
        for n in range(len(x)):
            if n >= TRAINING:
                hold(book, weights, x, n, 1, COST_BPS)
            loss = 1 - epsilon + dot(weights, x[n])
            if loss > 0:
                step_on_simplex(weights, -min(loss / squares[n], cap), deviations[n])
        result[p] = sharpe(book)
    return result


@parallel
def cwmr(x, phis, epsilons):
    d = x.shape[1]
    squared = (1 + x) ** 2 / d
    result = np.empty(len(phis) * len(epsilons))
    for p in prange(len(result)):
        phi, epsilon = phis[p // len(epsilons)], epsilons[p % len(epsilons)]
        weights, book = _start(x)
        shares, direction = weights.copy(), np.empty(d)
        for n in range(len(x)):
            if n >= TRAINING:
                hold(book, weights, x, n, 1, COST_BPS)
            excess, risk = 1 - epsilon + dot(weights, x[n]), phi * dot(shares, squared[n])
            if excess + risk <= 0:
                continue
            centre, spread = dot(shares, x[n]), 0.0
            for j in range(d):
                direction[j] = shares[j] / d * (x[n, j] - centre)
                spread += direction[j] * (x[n, j] - centre)
            step = _positive_root(2 * risk * spread, spread - 2 * risk * excess, -excess - risk)
            step_on_simplex(weights, -step, direction)
            for j in range(d):
                shares[j] /= 1 + 2 * step * phi * squared[n, j] * shares[j]
            normalise(shares)
        result[p] = sharpe(book)
    return result


@kernel
def _positive_root(a, b, c):
    root = np.sqrt(b * b - 4 * a * c)
    return -2 * c / (b + root) if b > 0 else (root - b) / (2 * a)


@parallel
def olmar_exponential(x, alphas, epsilons):
    """The forecasts depend on alpha alone, so its epsilons share them."""
    result = np.empty((len(alphas), len(epsilons)))
    for a in prange(len(alphas)):
        means, deviations, squares = _forecasts(x, alphas[a])
        for e, epsilon in enumerate(epsilons):
            weights, book = _start(x)
            for n in range(len(x)):
                if n >= TRAINING:
                    hold(book, weights, x, n, 1, COST_BPS)
                shortfall = epsilon - means[n] - dot(weights, deviations[n])
                if shortfall > 0:
                    step_on_simplex(weights, shortfall / squares[n], deviations[n])
            result[a, e] = sharpe(book)
    return result


@kernel
def _forecasts(x, alpha):
    """Each row's forecast: its mean, the deviations from that, and the sum of their squares."""
    rows, d = x.shape
    means, deviations, squares = np.empty(rows), np.empty((rows, d)), np.empty(rows)
    forecast = np.ones(d)
    for n in range(rows):
        for j in range(d):
            forecast[j] = alpha + (1 - alpha) * forecast[j] / (1 + x[n, j])
        means[n] = forecast.mean()
        for j in range(d):
            deviations[n, j] = forecast[j] - means[n]
        squares[n] = dot(deviations[n], deviations[n])
    return means, deviations, squares


@parallel
def ons(x, betas, deltas):
    d = x.shape[1]
    result = np.empty(len(betas) * len(deltas))
    for p in prange(len(result)):
        slope = 1 - deltas[p % len(deltas)] * (1 + 1 / betas[p // len(deltas)])
        weights, book = _start(x)
        hessian, linear, excess, scratch = np.eye(d), np.zeros(d), np.empty(d), workspace(d)
        for n in range(len(x)):
            if n >= TRAINING:
                hold(book, weights, x, n, 1, COST_BPS)
            earned = dot(weights, x[n])
            for j in range(d):
                excess[j] = (x[n, j] - earned) / (1 + earned)
                linear[j] += slope * excess[j]
            add_outer(hessian, 1.0, excess, excess)
            minimise_on_simplex(hessian, linear, weights, scratch)
        result[p] = sharpe(book)
    return result


@parallel
def anticor(x, windows):
    """One expert for each point. The products of its two windows slide."""
    d, logs = x.shape[1], np.log1p(x)
    result = np.empty(len(windows))
    for p in prange(len(windows)):
        window = windows[p]
        means, scales = _window_statistics(logs, window)
        weights, book = _start(x)
        products, scratch = np.zeros((d, d)), np.empty((3, d))
        for n in range(len(x)):
            if n >= TRAINING:
                hold(book, weights, x, n, 1, COST_BPS)
            before = n - window
            if before >= 0:
                add_outer(products, 1 / window, logs[before], logs[n])
            if before >= window:
                add_outer(products, -1 / window, logs[before - window], logs[before])
            if before >= window - 1:
                earlier, later = (means[before], scales[before]), (means[n], scales[n])
                _transfer(weights, products, earlier, later, scratch)
        result[p] = sharpe(book)
    return result


@kernel
def _window_statistics(logs, window):
    """The means and inverse standard deviations of the window that ends on each row; 0 if flat."""
    rows, d = logs.shape
    means, scales = np.empty((rows, d)), np.empty((rows, d))
    sums, squares = np.zeros(d), np.zeros(d)
    for n in range(rows):
        # Short windows have equal means, and a sliding sum's rounding would break those ties.
        if window <= 8 or n < window:
            sums[:], squares[:] = 0.0, 0.0
            for k in range(max(n + 1 - window, 0), n + 1):
                for j in range(d):
                    sums[j] += logs[k, j]
                    squares[j] += logs[k, j] ** 2
        else:
            new, old = logs[n], logs[n - window]
            for j in range(d):
                sums[j] += new[j] - old[j]
                squares[j] += new[j] ** 2 - old[j] ** 2
        for j in range(d):
            means[n, j] = sums[j] / window
            variance = squares[j] / window - means[n, j] ** 2
            scales[n, j] = 1 / np.sqrt(variance) if variance > 1e-15 else 0.0
    return means, scales


@kernel
def _transfer(weights, products, earlier, later, scratch):
    """Shares out each instrument's weight among the laggards that tend to follow it."""
    (old_means, old_scales), (means, scales) = earlier, later
    reversals, claims, moved = scratch[0], scratch[1], scratch[2]
    d = len(weights)
    for j in range(d):
        own = (products[j, j] - old_means[j] * means[j]) * old_scales[j] * scales[j]
        reversals[j], moved[j] = max(-own, 0.0), 0.0
    for i in range(d):
        if weights[i] == 0:
            continue
        old_mean, old_scale, mean, reversal = old_means[i], old_scales[i], means[i], reversals[i]
        claimed = 0.0
        for j in range(d):
            correlation = (products[i, j] - old_mean * means[j]) * old_scale * scales[j]
            claim = correlation + reversal + reversals[j]
            claims[j] = claim if (mean >= means[j]) & (correlation > 1e-12) else 0.0
            claimed += claims[j]
        if claimed > 0:
            share = weights[i] / claimed
            for j in range(d):
                moved[j] += share * claims[j]
        else:
            moved[i] += weights[i]
    for j in range(d):
        weights[j] = moved[j]
