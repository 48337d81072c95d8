"""Hierarchical risk parity for one covariance matrix."""
import numpy as np

from compiler import kernel


@kernel
def hierarchical_weights(covariance):
    variances = np.diag(covariance)
    order = _leaves(_separations(covariance, variances), variances)
    precisions, weights = 1 / variances, np.ones(len(order))
    groups = [(0, len(order))]
    while groups:
        start, stop = groups.pop()
        middle = (start + stop) // 2
        left = _variance(covariance, precisions, order[start:middle])
        right = _variance(covariance, precisions, order[middle:stop])
        for a in range(start, stop):
            weights[order[a]] *= (right if a < middle else left) / (left + right)
        if middle - start > 1:
            groups.append((start, middle))
        if stop - middle > 1:
            groups.append((middle, stop))
    return weights


@kernel
def _separations(covariance, variances):
    """Squared distances between the rows of √((1 − ρ)/2). Linkage needs only their order."""
    d, scales = len(variances), 1 / np.sqrt(variances)
    distances = np.empty((d, d))
    for i in range(d):
        for j in range(d):
            distances[i, j] = np.sqrt(max(1 - covariance[i, j] * scales[i] * scales[j], 0.0) / 2)
        distances[i, i] = 0.0
    products = distances @ distances.T
    lengths = np.diag(products)
    for i in range(d):
        for j in range(d):
            distances[i, j] = lengths[i] + lengths[j] - 2 * products[i, j]
    return distances


@kernel
def _spanning_tree(separations):
    """Prim's method. Each instrument but the first has a link: its other end, and its length."""
    d = len(separations)
    ends, lengths, outside = np.zeros(d, np.int64), separations[0].copy(), np.arange(1, d)
    newest = 0
    for left in range(d - 1, 0, -1):
        nearest, shortest = 0, 1e300
        for a in range(left):
            j = outside[a]
            if separations[newest, j] < lengths[j]:
                ends[j], lengths[j] = newest, separations[newest, j]
            if lengths[j] < shortest:
                nearest, shortest = a, lengths[j]
        newest = outside[nearest]
        outside[nearest] = outside[left - 1]
    return ends, lengths


@kernel
def _leaves(separations, variances):
    """Single linkage. At a join the calmer instrument, or else the older cluster, goes first."""
    d = len(variances)
    ends, lengths = _spanning_tree(separations)
    # A cluster is a chain of instruments, known by its first. Ranks from 1 up follow any variance.
    heads, tails, following = np.arange(d), np.arange(d), np.zeros(d, np.int64)
    ranks, first = variances / variances.sum(), 0
    for join, link in enumerate(np.argsort(lengths[1:]) + 1):
        first, second = heads[link], heads[ends[link]]
        if ranks[second] < ranks[first]:
            first, second = second, first
        following[tails[first]] = second
        tails[first], ranks[first] = tails[second], join + 1
        for j in range(d):
            heads[j] = first if heads[j] == second else heads[j]
    order = np.full(d, first)
    for a in range(1, d):
        order[a] = following[order[a - 1]]
    return order


@kernel
def _variance(covariance, precisions, members):
    """The variance of the members, held in inverse proportion to their own."""
    variance, total = 0.0, 0.0
    for i in members:
        total += precisions[i]
        for j in members:
            variance += precisions[i] * precisions[j] * covariance[i, j]
    return variance / (total * total)
