"""A primal–dual interior-point method for a cubic RBF of an objective and constraints, within [−1, 1].

A constraint may be exceeded at a price: g + s − t = 0, with a slack s > 0 and an excess t > 0 that costs `_PRICE`·t.
So every start is interior, and where the model has no feasible point the search ends at a least violation. For a given
point and barrier μ, the best s and t have a closed form. See Nocedal and Wright, Numerical Optimization, chapter 19.
"""

from typing import NamedTuple

import numpy as np

from surrobench.algorithms.glosade.compiled_scatter import scatter
from surrobench.core.arrays import Array
from surrobench.surrogates.compiled_likelihood import dot
from surrobench.system.jit import jit

_compiled = jit(fastmath={"reassoc", "contract"}, error_model="numpy")

# For functions whose values span about 1.
_PRICE = 1e3
_BARRIERS = (1e-3, 3e-5, 1e-6, 3e-8)
_STEPS = 75  # at most, for each barrier
_INSIDE = 0.99  # a step goes at most this share of the way to a bound
_ARMIJO = 1e-4
_SHORTEST = 1e-9
_LEAST_DAMPING = 1e-4


class Cubic(NamedTuple):
    """Σ wᵢ·|u − cᵢ|³ + slope·u + constant for each output: the objective first, then the constraints."""

    centres: Array  # (dim, n)
    weights: Array  # (outputs, n)
    slopes: Array  # (outputs, dim)
    constants: Array  # (outputs,)


@_compiled
def interior_point(model: Cubic, start: Array) -> Array:
    """A local minimum of the objective where the constraints are <= 0, by damped Newton steps from `start`."""
    dim = len(start)
    u = np.empty(dim)
    for k in range(dim):
        u[k] = min(max(start[k], -_INSIDE), _INSIDE)
    radii = np.empty(model.centres.shape[1])
    values = _predict(model, u, radii)
    gaps = _gaps(values, u, _BARRIERS[0])
    duals = _BARRIERS[0] / gaps
    damping = 0.0
    for barrier in _BARRIERS:
        gaps = _gaps(values, u, barrier)
        for _ in range(_STEPS):
            jacobian = _jacobian(model, u, radii)
            gradient, hessian = _newton_system(model, u, radii, jacobian, gaps, duals, barrier)
            step, damping = _descent(hessian, gradient, damping)
            promise = -np.dot(gradient, step)
            if not promise > barrier:
                break
            merit = _merit(values, gaps, barrier)
            length = 1.0
            for k in range(dim):
                if step[k]:
                    length = min(length, _INSIDE * (np.sign(step[k]) - u[k]) / step[k])
            while True:
                trial = u + length * step
                values = _predict(model, trial, radii)
                reached = _gaps(values, trial, barrier)
                if _merit(values, reached, barrier) <= merit - _ARMIJO * length * promise:
                    break
                length /= 2
                if length < _SHORTEST:
                    return u
            _move_duals(duals, gaps, reached, barrier)
            u = trial
            gaps = reached
    return u


@_compiled
def _predict(model: Cubic, u: Array, radii: Array) -> Array:
    """The outputs at u. Writes its distances from the centres."""
    dim, n = model.centres.shape
    radii[:] = 1e-200  # keeps 1/r finite at a centre
    for k in range(dim):
        own = u[k]
        for j in range(n):
            radii[j] += (own - model.centres[k, j]) ** 2
    cubes = np.empty(n)
    for j in range(n):
        radii[j] = np.sqrt(radii[j])
        cubes[j] = radii[j] ** 3
    return np.dot(model.weights, cubes) + np.dot(model.slopes, u) + model.constants


@_compiled
def _jacobian(model: Cubic, u: Array, radii: Array) -> Array:
    jacobian = model.slopes.copy()
    factors = np.empty(len(radii))
    for i in range(len(jacobian)):
        for j in range(len(radii)):
            factors[j] = model.weights[i, j] * radii[j]
        for k in range(len(u)):
            own = u[k]
            total = 0.0
            for j in range(len(radii)):
                total += factors[j] * (own - model.centres[k, j])
            jacobian[i, k] += 3 * total
    return jacobian


@_compiled
def _gaps(values: Array, u: Array, barrier: float) -> Array:
    """What the barrier keeps positive, in pairs: s and t of each constraint, then 1 − u and 1 + u of each variable."""
    m = len(values) - 1
    gaps = np.empty((m + len(u), 2))
    for i in range(m):
        g = values[i + 1]
        margin = barrier / _PRICE
        lesser = margin + 2 * margin**2 / (np.hypot(g, 2 * margin) + abs(g))  # solves μ/s + μ/t = price
        gaps[i, 0] = lesser + max(-g, 0.0)
        gaps[i, 1] = lesser + max(g, 0.0)
    for k in range(len(u)):
        gaps[m + k, 0] = 1 - u[k]
        gaps[m + k, 1] = 1 + u[k]
    return gaps


@_compiled
def _merit(values: Array, gaps: Array, barrier: float) -> float:
    merit = float(values[0])
    for i in range(len(values) - 1):
        merit += _PRICE * gaps[i, 1]
    for i in range(len(gaps)):
        merit -= barrier * np.log(gaps[i, 0] * gaps[i, 1])
    return merit


@_compiled
def _newton_system(
    model: Cubic, u: Array, radii: Array, jacobian: Array, gaps: Array, duals: Array, barrier: float
) -> tuple[Array, Array]:
    """The merit's gradient, and the lower triangle of the primal–dual estimate of its Hessian."""
    dim, n = model.centres.shape
    m = len(jacobian) - 1
    weights = model.weights[0].copy()  # of the Lagrangian
    for i in range(m):
        for j in range(n):
            weights[j] += duals[i, 0] * model.weights[i + 1, j]
    isotropic = 3 * np.dot(weights, radii)
    for j in range(n):
        weights[j] *= 3 / radii[j]
    hessian = scatter(u, model.centres, weights)

    gradient = jacobian[0].copy()
    for i in range(m):
        normal = jacobian[i + 1]
        stiffness = 1 / (gaps[i, 0] / duals[i, 0] + gaps[i, 1] / duals[i, 1])
        for k in range(dim):
            gradient[k] += barrier / gaps[i, 0] * normal[k]
            for j in range(k + 1):
                hessian[k, j] += stiffness * normal[k] * normal[j]
    for k in range(dim):
        above, below = gaps[m + k, 0], gaps[m + k, 1]
        gradient[k] += barrier / above - barrier / below
        hessian[k, k] += isotropic + duals[m + k, 0] / above + duals[m + k, 1] / below
    return gradient, hessian


@_compiled
def _move_duals(duals: Array, gaps: Array, reached: Array, barrier: float) -> None:
    """Newton's step on dual·gap = μ for the step that the gaps took, cut so that the duals stay positive."""
    for i in range(len(duals)):
        for side in range(2):
            dual = duals[i, side]
            moved = dual + (barrier - dual * reached[i, side]) / gaps[i, side]
            duals[i, side] = min(max(moved, (1 - _INSIDE) * dual), _PRICE)


@_compiled
def _descent(hessian: Array, gradient: Array, earlier: float) -> tuple[Array, float]:
    """−(H + δ·I)⁻¹·gradient, and a δ that makes the matrix positive definite: 0, or else one near `earlier`."""
    dim = len(gradient)
    lower = np.empty((dim, dim))
    step = np.empty(dim)
    damping = 0.0
    i = 0
    while i < dim:
        for j in range(i):
            lower[i, j] = (hessian[i, j] - dot(lower[i], lower[j], j)) / lower[j, j]
        pivot = hessian[i, i] + damping - dot(lower[i], lower[i], i)
        if pivot <= 0:
            damping = max(4 * damping, earlier / 4, _LEAST_DAMPING)
            i = 0
        else:
            lower[i, i] = np.sqrt(pivot)
            step[i] = (-gradient[i] - dot(lower[i], step, i)) / lower[i, i]
            i += 1
    for i in range(dim - 1, -1, -1):
        step[i] /= lower[i, i]
        for j in range(i):
            step[j] -= lower[i, j] * step[i]
    return step, damping
