"""The coordinate search: long moves in a few variables at a time, screened by a cubic RBF."""

import numpy as np

from surrobench.algorithms.auto.dispatch import Dispatch
from surrobench.operators.coordinates import coordinate_steps
from surrobench.surrogates.rbf import RBF

_CANDIDATES = 4  # for each evaluation; with many, the model would allow only short moves


def coordinate_search(dispatch: Dispatch, rng: np.random.Generator, patience: int) -> None:
    """Move the best point until `patience` evaluations in a row have failed to improve it."""
    history, model = dispatch.history, None
    waited = fitted = 0
    while waited < patience:
        before, wanted = history.record, dispatch.wanted()
        centre = history.best()[0]
        if model is None or len(model.centres) > 300:
            x, values = history.recent()
            nearest = np.argsort(((x - centre) ** 2).sum(axis=1))[:200]
            model = RBF(x[nearest], values[nearest], "cubic", polynomial=True)
        else:
            for point, own in zip(*history.rows(slice(fitted, None)), strict=True):
                model.add(point, own)
        fitted = len(history)
        sigma = 0.3 * 0.1 ** rng.random()
        points = centre + coordinate_steps(rng, centre, sigma, 0.5 / history.dim, _CANDIDATES * wanted)
        dispatch.evaluate(points[history.order(model(points))[:wanted]], "coordinate", awaited=0)
        waited = 0 if history.record < before else waited + wanted
