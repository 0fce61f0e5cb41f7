"""Kůdela's zigzag functions of 2021, and Kůdela and Matoušek's of 2022.

We follow the program in https://github.com/JakubKudela89/Zigzag, whose functions of 2021 have 0.02·|x| where the paper
prints 0.2·|x|. In those of 2022, `lam` places the maxima, though the text says minima. Generated shifts lie within ±80,
where the papers allow ±100.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeAlias

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.options import Probability
from surrobench.core.problem import Problem
from surrobench.core.run import stream
from surrobench.suites import generate
from surrobench.suites.family import Arrays, Family, Instance
from surrobench.suites.zigzag_data import read_official

Scale: TypeAlias = Annotated[float, Ge(1e-6), Le(1e6)]
Peak: TypeAlias = Annotated[float, Ge(1e-6), Le(0.999999)]
_BOX = 100.0


def _family(year: int, number: int, build: Callable[..., Problem]) -> Family:
    def arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
        if instance == "official":
            assert data_dir is not None  # `Case` sees to that
            return read_official(data_dir, year, number, dim)
        if instance == 0:
            return {"shift": np.zeros(dim), "matrix": np.eye(dim)}
        rng = stream(f"zigzag{year} {number} {instance}", dim)
        shift, axes = generate.shift(rng, _BOX, dim), generate.orthogonal(rng, dim)
        return {"shift": shift, "matrix": (axes * rng.uniform(0.5, 1, dim)) @ axes.T}

    return Family(arrays, build, official=True, needs_data=True, centred=0)


def _problem(year: int, number: int, data: Arrays, period: float, low: float, height: float, peak: float) -> Problem:
    """The zigzag climbs from `low` by `height` over the share `peak` of a period, then falls back."""
    from surrobench.suites import compiled_zigzag as compiled

    phi = compiled.F_2021 if year == 2021 else compiled.PHI_1 if number <= 2 else compiled.PHI_3
    depth = 1 if number % 2 else 2  # an even function applies its predecessor's φ twice
    wave = np.array([1 / period, low, height / peak, height / (1 - peak)])
    shift, matrix = data["shift"], data["matrix"]
    bounds = [(-_BOX, _BOX)] * len(shift)
    return Problem(lambda x: compiled.zigzag(x, shift, matrix, phi, depth, wave), bounds, vectorized=True, optimum=0.0)


def _of_2021(number: int) -> Family:
    def build(dim: int, data: Arrays, *, k: Scale = 1.0, m: Annotated[float, Ge(0), Le(1e6)] = 1.0) -> Problem:
        return _problem(2021, number, data, period=2 / k, low=0.0, height=m, peak=0.5)

    return _family(2021, number, build)


def _of_2022(number: int, k: float, m: float, lam: float) -> Family:
    def build(dim: int, data: Arrays, *, k: Scale = k, m: Probability = m, lam: Peak = lam) -> Problem:
        return _problem(2022, number, data, period=k, low=1 - m, height=m, peak=lam)  # eq. (1)

    return _family(2022, number, build)


F1_2021 = _of_2021(1)
F2_2021 = _of_2021(2)

# The defaults are each function's first setting in Table 2.
F1_2022 = _of_2022(1, k=16.0, m=1.0, lam=0.01)
F2_2022 = _of_2022(2, k=2.0, m=0.5, lam=0.99)
F3_2022 = _of_2022(3, k=16.0, m=0.9, lam=0.01)
F4_2022 = _of_2022(4, k=16.0, m=0.1, lam=0.1)
