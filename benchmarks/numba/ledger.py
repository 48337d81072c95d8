"""Drift accounting with costs."""
import numpy as np

from compiler import kernel

TRAINING = 504
PERIODS_PER_YEAR = 252
COST_BPS = 10


@kernel
def open_book(d):
    """The positions' values and their total, then the returns' sum, sum of squares and count."""
    book = np.zeros(d + 4)
    book[d] = 1.0
    return book


@kernel
def hold(book, target, x, start, rows, cost_bps):
    """Trades to a fully invested target, and lets it drift over that many rows from x[start]."""
    d, turnover = len(target), 0.0
    if book[d] <= 0:
        return  # Ruin ends the scoring.
    scale = 1 / book[d]
    for j in range(d):
        turnover += abs(target[j] - book[j] * scale)
        book[j] = target[j]
    kept, wealth = 1 - cost_bps * 1e-4 * turnover, 1.0
    # Values drift in one pass. Weights would need a second, which waits for the row's return.
    for n in range(start, min(start + rows, len(x))):
        row, before, wealth = x[n], wealth, 0.0
        for j in range(d):
            book[j] *= 1 + row[j]
            wealth += book[j]
        if wealth <= 0 or kept <= 0:
            wealth = 0.0
        net = kept * wealth / before - 1
        book[d + 1] += net
        book[d + 2] += net * net
        book[d + 3] += 1
        if wealth == 0:
            break
        kept = 1.0
    book[d] = wealth


@kernel
def sharpe(book):
    total, squares, rows = book[-3], book[-2], book[-1]
    mean = total / rows
    variance = (squares - rows * mean * mean) / (rows - 1)
    return mean * np.sqrt(PERIODS_PER_YEAR / variance)
