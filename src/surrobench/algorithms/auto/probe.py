"""A look along one line tells whether the function is rugged."""

import numpy as np

from surrobench.algorithms.auto.dispatch import Dispatch
from surrobench.core.arrays import Array


def is_rugged(dispatch: Dispatch, rng: np.random.Generator, centre: Array) -> bool:
    """Whether the objective has a hill or a plateau on a line: at five points far apart, and five near their best."""
    direction = 0.15 * rng.choice([-1.0, 1.0], dispatch.dim) * rng.uniform(0.5, 1, dispatch.dim)
    centre, t = centre.clip(0.15, 0.85), np.linspace(-1, 1, 5)
    f = dispatch.evaluate(centre + np.outer(t, direction), "probe")[1][:5, 0]
    more = np.clip(t[f.argmin()], -0.5, 0.5) + np.array([-0.37, -0.23, -0.11, 0.13, 0.27])
    f = np.append(f, dispatch.evaluate(centre + np.outer(more, direction), "probe")[1][:5, 0])
    f = f[np.argsort(np.append(t, more))]
    signs = np.sign(np.diff(f[f < np.inf]))
    rugged = bool(((signs[1:] < signs[:-1]) | (signs[1:] == 0)).any())
    dispatch.cube.count("rugged", rugged)
    return rugged
