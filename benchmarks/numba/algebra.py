"""Dense algebra in place. At a few dozen instruments, loops spare the cost of calling LAPACK."""
import numpy as np

from compiler import kernel


@kernel
def dot(a, b):
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@kernel
def normalise(v):
    scale = 1 / v.sum()
    for j in range(len(v)):
        v[j] *= scale


@kernel
def add_outer(matrix, scale, a, b):
    """matrix += scale·ab'."""
    for i in range(len(a)):
        factor = scale * a[i]
        for j in range(len(b)):
            matrix[i, j] += factor * b[j]


@kernel
def add_ridge(matrix, ridge, out):
    """out = matrix + ridge·I."""
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            out[i, j] = matrix[i, j]
        out[i, i] += ridge


@kernel
def factorise(a, size):
    """Overwrites the leading block's lower triangle with its Cholesky factor, diagonal inverted."""
    for j in range(size):
        pivot = a[j, j]
        for k in range(j):
            pivot -= a[j, k] * a[j, k]
        inverse = 1 / np.sqrt(pivot)
        a[j, j] = inverse
        for i in range(j + 1, size):
            entry = a[i, j]
            for k in range(j):
                entry -= a[i, k] * a[j, k]
            a[i, j] = entry * inverse


@kernel
def solve(factor, size, v):
    """Overwrites v with A⁻¹v, given what `factorise` made of A."""
    for i in range(size):
        entry = v[i]
        for k in range(i):
            entry -= factor[i, k] * v[k]
        v[i] = entry * factor[i, i]
    for i in range(size - 1, -1, -1):
        entry = v[i] * factor[i, i]
        v[i] = entry
        for k in range(i):
            v[k] -= entry * factor[i, k]


@kernel
def minimum_variance(matrix, ridge, factor, weights):
    """weights = (matrix + ridge·I)⁻¹1, scaled to sum to one. Leaves the factor for more solves."""
    add_ridge(matrix, ridge, factor)
    factorise(factor, len(weights))
    weights[:] = 1.0
    solve(factor, len(weights), weights)
    normalise(weights)


@kernel
def step_on_simplex(weights, size, direction):
    """Adds size·direction, and projects onto the simplex by Michelot's method, with no sort."""
    total, count = 0.0, len(weights)
    for j in range(len(weights)):
        weights[j] += size * direction[j]
        total += weights[j]
    while True:
        level, before = (total - 1) / count, count
        total, count = 0.0, 0
        for j in range(len(weights)):
            above = weights[j] > level
            total += weights[j] if above else 0.0
            count += above
        if count >= before:
            break
    for j in range(len(weights)):
        weights[j] = max(weights[j] - level, 0.0)


@kernel
def workspace(d):
    """Scratch arrays for `minimise_on_simplex`."""
    return np.empty((d, d)), np.empty(d, np.uint64), np.empty(d), np.empty(d)


@kernel
def minimise_on_simplex(hessian, linear, weights, scratch):
    """Moves the weights to the minimum of ½w'Hw + c'w, by an active set that starts from theirs."""
    factor, free, goal, ones = scratch
    d, count = len(weights), 0
    for j in range(d):
        if weights[j] > 0:
            free[count] = j
            count += 1
    for _ in range(20 * d):
        for a in range(count):
            for b in range(a + 1):
                factor[a, b] = hessian[free[a], free[b]]
            goal[a], ones[a] = -linear[free[a]], 1.0
        factorise(factor, count)
        solve(factor, count, goal)
        solve(factor, count, ones)
        level = (1 - goal[:count].sum()) / ones[:count].sum()
        length, blocking = 1.0, -1
        for a in range(count):
            goal[a] += level * ones[a]
            weight = weights[free[a]]
            if goal[a] < 0 and weight < length * (weight - goal[a]):
                length, blocking = weight / (weight - goal[a]), a
        for a in range(count):
            weights[free[a]] += length * (goal[a] - weights[free[a]])
        if blocking >= 0:
            weights[free[blocking]] = 0.0
            count -= 1
            free[blocking] = free[count]
            continue
        before, bar = count, level - 1e-12 * abs(level)
        for j in range(d):
            if weights[j] == 0 and linear[j] + dot(hessian[j], weights) < bar:
                free[count] = j
                count += 1
        if count == before:
            return
