"""The weighted scatter matrix of points around one point, which is most of a cubic RBF's Hessian.

BLAS has no symmetric product for weights of both signs, and its general one does twice the work after copying both
factors. benchmarks/copies.py shows what this one gains.
"""

from typing import TypeAlias

import numpy as np

from surrobench.core.arrays import Array
from surrobench.system.jit import jit

_compiled = jit(fastmath={"reassoc", "contract"}, error_model="numpy")

Triple: TypeAlias = tuple[float, float, float]

_TILE = 3  # rows and columns whose sums stay in registers
_CHUNK = 256  # points whose offsets stay in the cache


@_compiled
def scatter(origin: Array, points: Array, weights: Array) -> Array:
    """The lower triangle of Σ wᵢ·(origin − pᵢ)·(origin − pᵢ)ᵀ for (dim, n) `points`. The upper one is 0."""
    dim, n = points.shape
    result = np.zeros((dim, dim))
    offsets = np.zeros((dim + _TILE, _CHUNK))
    weighted = np.zeros((_TILE, _CHUNK))
    for start in range(0, n, _CHUNK):
        own_weights = weights[start : start + _CHUNK]
        count = len(own_weights)
        for top in range(0, dim, _TILE):
            rows = min(_TILE, dim - top)
            for i in range(rows):
                own = origin[top + i]
                coordinates = points[top + i, start : start + count]
                for j in range(count):
                    offset = own - coordinates[j]
                    offsets[top + i, j] = offset
                    weighted[i, j] = offset * own_weights[j]
            for left in range(0, top + 1, _TILE):
                sums = _tile(weighted, offsets, left, count)
                for i in range(rows):
                    for k in range(_TILE):
                        if left + k <= top + i:
                            result[top + i, left + k] += sums[i][k]
    return result


@_compiled
def _tile(a: Array, b: Array, first: int, n: int) -> tuple[Triple, Triple, Triple]:
    """The products of the three rows of `a` with those of `b` from `first` on, over n columns."""
    s00 = s01 = s02 = s10 = s11 = s12 = s20 = s21 = s22 = 0.0
    for j in range(n):
        b0, b1, b2 = b[first, j], b[first + 1, j], b[first + 2, j]
        s00 += a[0, j] * b0
        s01 += a[0, j] * b1
        s02 += a[0, j] * b2
        s10 += a[1, j] * b0
        s11 += a[1, j] * b1
        s12 += a[1, j] * b2
        s20 += a[2, j] * b0
        s21 += a[2, j] * b1
        s22 += a[2, j] * b2
    return (s00, s01, s02), (s10, s11, s12), (s20, s21, s22)
