"""The wide search: a cloud of points that follows the trend under its ruggedness or noise, and slowly contracts."""

import numpy as np

from surrobench.algorithms.auto.dispatch import Dispatch
from surrobench.algorithms.auto.history import History
from surrobench.algorithms.auto.quadratic import shrunk_regression
from surrobench.algorithms.auto.steps import Quadratics, best_step
from surrobench.core.arrays import Array
from surrobench.operators.sampling import whole_batches

_GENERATIONS = 40
_POINTS = 300  # that a trend is fitted to


def wide_search(
    dispatch: Dispatch, rng: np.random.Generator, centre: Array, widths: tuple[float, float], evaluations: float
) -> Quadratics:
    """Contract the cloud's standard deviation from the first of `widths` to the second, and return the last trend."""
    history = dispatch.history
    size = whole_batches(max(4, min(int(evaluations / _GENERATIONS), _POINTS // 4)), dispatch.workers)
    for width in np.geomspace(*widths, max(int(evaluations / size), 1)):
        reach = width * np.sqrt(history.dim)
        trend = fit_trend(history, centre, reach)
        step = best_step(trend, 0.55 * reach, np.zeros(len(history.units)), history.units)
        centre = (centre + trend.axes @ step.z).clip(0, 1)
        cloud = centre + width * rng.standard_normal((size - 1, history.dim))
        asked = np.vstack([centre, 1 - np.abs(1 - np.abs(cloud) % 2)])
        x, values = dispatch.evaluate(asked, "wide", awaited=0)
        if (values[np.abs(x - centre).max(axis=1) < 1e-12, 0] == np.inf).any():
            centre = history.best()[0]
    return trend


def fit_trend(history: History, centre: Array, reach: float) -> Quadratics:
    """Quadratics of all outputs, in which points beyond `reach` count for less."""
    x, values = history.recent()
    z = (x - centre) / reach
    nearest = np.argsort(np.einsum("ij,ij->i", z, z))[:_POINTS]
    c, g, h = shrunk_regression(z[nearest], values[nearest])
    return Quadratics(centre, np.eye(len(centre)), c, g / reach, h / reach**2).diagonalised()[0]
