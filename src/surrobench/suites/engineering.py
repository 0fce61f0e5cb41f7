"""The 13 engineering design problems of the centre-bias paper.

Bayzidi, Talatahari, Saraee and Lamarche collected them for Social Network Search (Computational Intelligence and
Neuroscience, 2021). We depart from their program in three ways. P01 has whole teeth and the usual constants 7.4777 and
16.9e6, for 7.477 and 16.91e6. P08 omits four constraints that repeat its bounds. P12's cost limit has the usual 0.10471
for 1.10471.

The variant "paper" gives Table 4's best values. The paper's program was unavailable, so all but P08 are inferred from
those. The last two also occur in https://github.com/thieu1995/enoppy.

- P03's thicknesses are unrounded inches.
- P08's constants are cut short, as in the collectors' program.
- P09's upper bounds of x₃ and x₄ are swapped.
- P13's steel costs 2.9, not 29.4.

The paper's penalty weight is unknown but was large: the collectors' small weights cannot give HHO's printed mean on
P07, nor SMA's on P10. With a penalty, some infeasible point of P10 always scores below the optimum.
"""

from collections.abc import Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from annotated_types import Len

from surrobench.core.arrays import Array
from surrobench.core.options import Positive
from surrobench.core.problem import Problem
from surrobench.core.values import Values
from surrobench.suites.family import Arrays, Family


class _Design(NamedTuple):
    formula: str  # its name in compiled_engineering.py
    bounds: Sequence[tuple[float, float]]
    constraints: int
    optimum: float

    def problem(self, penalty: float | list[float] | None) -> Problem:
        from surrobench.suites.compiled_engineering import kernels

        table, penalised = kernels(self.formula)
        if penalty is not None:  # an infeasible point may then score below the optimum, so none is stated
            weights = np.full(self.constraints, penalty, dtype=float)
            return Problem(lambda x: penalised(x, weights), self.bounds, vectorized=True)

        def values(x: Array) -> Values:
            terms = table(x, self.constraints)
            return Values(terms[:, 0], terms[:, 1:], terms[:, :0])

        return Problem(values, self.bounds, vectorized=True, optimum=self.optimum)


def _family(textbook: _Design, paper: _Design | None = None) -> Family:
    """`paper` is the problem behind the paper's Table 4, where its optimum is another."""
    dim, m = len(textbook.bounds), textbook.constraints

    def build(
        dim: int, data: Arrays, *, penalty: Positive | Annotated[list[Positive], Len(m, m)] | None = None
    ) -> Problem:
        return textbook.problem(penalty)

    def build_variant(
        dim: int,
        data: Arrays,
        *,
        penalty: Positive | Annotated[list[Positive], Len(m, m)] | None = None,
        variant: Literal["textbook", "paper"] = "textbook",
    ) -> Problem:
        return (paper if paper and variant == "paper" else textbook).problem(penalty)

    chosen = build_variant if paper else build
    return Family(lambda *_: {}, chosen, default_instance=0, min_dim=dim, max_dim=dim, default_dim=dim)


_GEARBOX = [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)]
_VESSEL = _Design("pressure_vessel", [(0.51, 99.49)] * 2 + [(10, 200)] * 2, 4, 6059.714335048436)
_COLUMN = _Design("tubular_column", [(2, 14), (0.2, 0.8)], 2, 26.53132788)
_PISTON = _Design("piston_lever", [(0.05, 500)] * 3 + [(0.05, 120)], 4, 8.4126983231)
_CONCRETE = _Design("concrete_beam", [(0, 1), (0, 1), (5, 10)], 2, 359.208)

SPEED_REDUCER = _family(_Design("speed_reducer", _GEARBOX, 11, 2994.471066147))
SPRING = _family(_Design("spring", [(0.05, 2), (0.25, 1.3), (2, 15)], 4, 0.012665232788))
PRESSURE_VESSEL = _family(_VESSEL, _VESSEL._replace(formula="pressure_vessel_in_inches", optimum=6247.672752474))
THREE_BAR_TRUSS = _family(_Design("three_bar_truss", [(0, 1)] * 2, 3, 263.8958433765))
GEAR_TRAIN = _family(_Design("gear_train", [(12, 60)] * 4, 0, 2.7008571488865134e-12))
CANTILEVER_BEAM = _family(_Design("cantilever_beam", [(0.01, 100)] * 5, 1, 1.3399563606))
I_BEAM = _family(_Design("i_beam", [(10, 80), (10, 50), (0.9, 5), (0.9, 5)], 2, 0.013074118905))
TUBULAR_COLUMN = _family(_COLUMN, _COLUMN._replace(formula="tubular_column_rounded", optimum=26.486361472))
PISTON_LEVER = _family(
    _PISTON, _PISTON._replace(bounds=[(0.05, 500), (0.05, 500), (0.05, 120), (0.05, 500)], optimum=1.0573938877)
)
CORRUGATED_BULKHEAD = _family(_Design("corrugated_bulkhead", [(0, 100)] * 3 + [(0, 5)], 6, 6.8429580100808))
CAR_SIDE_IMPACT = _family(
    _Design("car_side_impact", [(0.5, 1.5)] * 7 + [(0, 1)] * 2 + [(-30, 30)] * 2, 10, 22.842969199)
)
WELDED_BEAM = _family(_Design("welded_beam", [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], 7, 1.724852308597366))
CONCRETE_BEAM = _family(_CONCRETE, _CONCRETE._replace(formula="concrete_beam_cheap_steel", optimum=159.36))
