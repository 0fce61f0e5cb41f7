"""The likelihood of a Gaussian process and its maximisation, compiled: the matrices are small and the calls many.

`columns` (dim, n) holds the points and `trend` (p, n) the trend's functions at them. The correlation matrix is
C = L·Lᵀ, and the *whitener* is L⁻¹.
"""

import numpy as np

from surrobench.core.arrays import Array
from surrobench.system.jit import jit

NUGGET = 1e-10  # added to the diagonal of C, which keeps it definite within rounding
LEAST, MOST = np.log(1e-3), np.log(1e3)  # the range of log θ, for points whose box has sides of 1

_compiled = jit(fastmath={"reassoc", "contract"}, error_model="numpy")


@_compiled
def dot(a: Array, b: Array, n: int) -> float:
    """The inner product of the first n entries."""
    total = 0.0
    for i in range(n):
        total += a[i] * b[i]
    return total


@_compiled
def _add(to: Array, factor: float, row: Array, n: int) -> None:
    for i in range(n):
        to[i] += factor * row[i]


@_compiled
def first_copies(points: Array) -> Array:
    """For each row, the index of the first row that equals it."""
    first = np.arange(len(points))
    for i in range(len(points)):
        for j in range(i):
            k = 0
            while k < points.shape[1] and points[i, k] == points[j, k]:
                k += 1
            if k == points.shape[1]:
                first[i] = j
                break
    return first


@_compiled
def _correlate(columns: Array, theta: Array, point: Array, row: Array, n: int) -> None:
    """Turn the first n zeros of `row` into the correlations of `point` with the first n points."""
    for k in range(len(theta)):
        column, own, weight = columns[k], point[k], theta[k]
        for j in range(n):
            row[j] += weight * (column[j] - own) ** 2
    for j in range(n):
        row[j] = np.exp(-row[j]) if row[j] < 50 else 0.0  # subnormal products would be slow


@_compiled
def correlations(columns: Array, log_theta: Array, points: Array) -> Array:
    """(m, n) correlations of the rows of `points` with the model's points."""
    theta, c = np.exp(log_theta), np.zeros((len(points), columns.shape[1]))
    for i in range(len(points)):
        _correlate(columns, theta, points[i], c[i], columns.shape[1])
    return c


@_compiled
def _factor(c: Array) -> Array:
    """L, from C below its diagonal. The nugget grows until rounding spoils no pivot."""
    n = len(c)
    lower, nugget, i = np.zeros((n, n)), NUGGET, 0
    while i < n:
        row = lower[i]
        for j in range(i):
            row[j] = (c[i, j] - dot(row, lower[j], j)) / lower[j, j]
        pivot = 1 + nugget - dot(row, row, i)
        if pivot < 0.5 * nugget:
            nugget, i = 100 * nugget, 0
        else:
            row[i] = np.sqrt(pivot)
            i += 1
    return lower


@_compiled
def _invert(lower: Array) -> Array:
    n = len(lower)
    inverse = np.zeros((n, n))
    for i in range(n):
        inverse[i, i] = 1 / lower[i, i]
        for k in range(i):
            _add(inverse[i], -lower[i, k] * inverse[i, i], inverse[k], k + 1)
    return inverse


@_compiled
def _regress(lower: Array, trend: Array, y: Array) -> tuple[Array, Array]:
    """Whiten the trend's functions and y, and orthonormalise them in that order, except for the length of y.

    Returns these p + 1 rows, and the upper triangle of Gram and Schmidt's coefficients.
    """
    p, n = trend.shape
    rows, triangle = np.empty((p + 1, n)), np.zeros((p + 1, p + 1))
    for a in range(p + 1):
        row, source = rows[a], trend[a] if a < p else y
        for i in range(n):
            row[i] = (source[i] - dot(lower[i], row, i)) / lower[i, i]
        for b in range(a):
            triangle[b, a] = dot(rows[b], row, n)
            _add(row, -triangle[b, a], rows[b], n)
        triangle[a, a] = max(np.sqrt(dot(row, row, n)), 1e-100)
        if a < p:
            for i in range(n):
                row[i] /= triangle[a, a]
    return rows, triangle


@_compiled
def cost(columns: Array, trend: Array, y: Array, log_theta: Array) -> tuple[float, Array, Array, Array]:
    """Minus the log-likelihood, with the trend and variance at their best and without its constant; and what
    `gradient` needs: C, L and the whitened residual."""
    p, n = trend.shape
    theta, c = np.exp(log_theta), np.zeros((n, n))
    for i in range(n):
        _correlate(columns, theta, columns[:, i], c[i], i)
    lower = _factor(c)
    rows, triangle = _regress(lower, trend, y)
    value = n * np.log(triangle[p, p])
    for i in range(n):
        value += np.log(lower[i, i])
    return value, c, lower, rows[p]


@_compiled
def gradient(columns: Array, log_theta: Array, c: Array, lower: Array, residual: Array) -> Array:
    """The cost's derivative by log θ: ½·Σᵢⱼ (C⁻¹ − w·wᵀ/σ²)ᵢⱼ·∂Cᵢⱼ, where w are the weights."""
    dim, n = columns.shape
    whitener = _invert(lower)
    precision, weights = whitener.T @ whitener, residual @ whitener
    variance = max(dot(residual, residual, n), 1e-200) / n
    slope = np.zeros(dim)
    for i in range(n):
        row, share = precision[i], weights[i] / variance
        for j in range(i):
            row[j] = (share * weights[j] - row[j]) * c[i, j]
        for k in range(dim):
            column, own, total = columns[k], columns[k, i], 0.0
            for j in range(i):
                total += row[j] * (column[j] - own) ** 2
            slope[k] += total
    for k in range(dim):
        slope[k] *= np.exp(log_theta[k])
    return slope


@_compiled
def _direction(at: Array, slope: Array, curvature: Array) -> Array:
    """The quasi-Newton step in the variables that no bound holds, cut so that no θ changes by more than e²."""
    dim = len(at)
    free, step, longest = np.zeros(dim), np.zeros(dim), 2.0
    for k in range(dim):
        free[k] = 0.0 if (at[k] <= LEAST and slope[k] > 0) or (at[k] >= MOST and slope[k] < 0) else slope[k]
    for k in range(dim):
        step[k] = -dot(curvature[k], free, dim) if free[k] else 0.0
        longest = max(longest, abs(step[k]))
    for k in range(dim):
        step[k] *= 2 / longest
    return step


@_compiled
def _update(curvature: Array, step: Array, change: Array) -> None:
    """The BFGS update of the inverse Hessian."""
    dim = len(step)
    bend, image = dot(step, change, dim), np.zeros(dim)
    if bend > 1e-10:
        for k in range(dim):
            image[k] = dot(curvature[k], change, dim)
        stretch = 1 + dot(image, change, dim) / bend
        for k in range(dim):
            _add(curvature[k], (stretch * step[k] - image[k]) / bend, step, dim)
            _add(curvature[k], -step[k] / bend, image, dim)


@_compiled
def fit(
    columns: Array, trend: Array, y: Array, starts: Array, iterations: int, tolerance: float
) -> tuple[Array, Array, Array, Array, float]:
    """Projected BFGS from the likeliest row of `starts`, until a step promises to gain less than `tolerance`.

    Returns log θ, the whitener, what `_regress` returns, and the nugget.
    """
    dim, n = columns.shape
    at = starts[0]
    value, c, lower, residual = cost(columns, trend, y, at)
    for i in range(1, len(starts)):
        other = cost(columns, trend, y, starts[i])
        if other[0] < value:
            at, (value, c, lower, residual) = starts[i], other
    curvature, step, slope = np.zeros((dim, dim)), np.zeros(dim), np.zeros(dim)
    for k in range(dim):
        curvature[k, k] = min(1.0, 2.0 * dim / n)  # each θ is informed by about n / dim points
    for iteration in range(iterations):
        earlier, slope = slope, gradient(columns, at, c, lower, residual)
        if iteration:
            _update(curvature, step, slope - earlier)
        direction, trial, length, moved = _direction(at, slope, curvature), np.empty(dim), 1.0, False
        while not moved and -length * dot(direction, slope, dim) > tolerance and length > 1e-3:
            for k in range(dim):
                trial[k] = min(max(at[k] + length * direction[k], LEAST), MOST)
                step[k] = trial[k] - at[k]
            other = cost(columns, trend, y, trial)
            moved, length = other[0] < value, 0.3 * length
            if moved:
                at, (value, c, lower, residual) = trial, other
        if not moved:
            break
    rows, triangle = _regress(lower, trend, y)
    return at, _invert(lower), rows, triangle, lower[0, 0] ** 2 - 1
