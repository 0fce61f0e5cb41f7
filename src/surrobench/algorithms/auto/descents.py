"""Local searches, one after another. The one that holds the best point can be taken up again."""

from surrobench.algorithms.auto.dispatch import Dispatch
from surrobench.algorithms.auto.local import LocalSearch
from surrobench.algorithms.auto.steps import Quadratics
from surrobench.core.arrays import Array
from surrobench.core.order import Standing

# Resolutions, in the unit cube.
FAR, NEAR, CLOSE, SETTLED, ROUGH, FINEST = 0.07, 0.02, 0.007, 1e-3, 1e-4, 1e-10


class Descents:
    """Starts and ends the local searches of a run."""

    def __init__(self, dispatch: Dispatch) -> None:
        self._dispatch, self._history = dispatch, dispatch.history
        self._leader: LocalSearch | None = None
        self._reached: Standing | None = None  # the record when it stopped

    def from_best(self, resolution: float, finest: float, prior: Quadratics | None = None) -> None:
        """Descend from the best point."""
        self.descend(*self._history.best(), resolution, finest, prior)

    def descend(
        self, x: Array, values: Array, resolution: float, finest: float, prior: Quadratics | None = None
    ) -> None:
        """Search down to the `finest` resolution, or until it is plain that the best point is out of reach."""
        history = self._history
        search = LocalSearch(self._dispatch, x, values, resolution, prior)
        rival, levels = history.record, [history.standing(values)]
        try:
            while search.resolution > finest and not _hopeless(levels, rival):
                search.refine()
                levels.append(history.standing(search.models.c))
        finally:
            if history.record < rival or levels[0] == rival:
                self._leader, self._reached = search, history.record

    def polish(self) -> None:
        """Take the best point to full precision."""
        if self._leader is None or self._reached != self._history.record:
            self.from_best(CLOSE, FINEST)
        while self._leader and self._leader.resolution > FINEST:
            self._leader.refine()


def _hopeless(levels: list[Standing], rival: tuple[float, float]) -> bool:
    """Whether a search lags by more than three times what it gained over its last two resolutions."""
    if len(levels) < 3 or levels[-1] <= rival:
        return False
    key = int(not rival[0] and levels[-1][0] < 1e-2)  # the objective once both are nearly feasible; else the violation
    return levels[-1][key] - rival[key] > 3 * abs(levels[-3][key] - levels[-1][key])
