"""The two examples of Pool & Discard, whose optima and probabilities of violation are known exactly.

We discard ⌊εS⌋ scenarios, where the author's programs, https://github.com/JakubKudela89/P-D, round up. The baselines
follow those programs in bounding t by 10⁶.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from annotated_types import Ge, Gt, Le, Lt
from scipy import optimize, special

from surrobench.core.arrays import Array
from surrobench.core.options import Positive
from surrobench.core.outcome import Layer, Outcome, Sketch
from surrobench.structured.chance import ConvexScenarios, LinearScenarios, pool_and_discard
from surrobench.structured.extra import require
from surrobench.suites.family import Family
from surrobench.system.errors import InputError

Scenarios: TypeAlias = Annotated[int, Ge(1), Le(1_000_000)]
Epsilon: TypeAlias = Annotated[float, Gt(0), Lt(0.5)]

_MAX_NUMBERS = 10**8  # in a sample
_DRAWN = 200  # points of a trade-off curve


@dataclass(frozen=True)
class Assets:
    """Eq. (5): the greatest t that normal returns reach with probability 1 − ε. x is the shares and then t."""

    n: int
    scenarios: int
    epsilon: float

    def __str__(self) -> str:
        return f"{self.n} assets"

    @property
    def sigma(self) -> Array:
        """The standard deviations; the means are 1 + σ."""
        return np.linspace(0, 0.1, self.n)

    def sample(self, rng: np.random.Generator) -> dict[str, Any]:
        """Eq. (7), as the arguments of `pool_and_discard`."""
        A = rng.standard_normal((self.scenarios, self.n + 1))
        A *= np.append(self.sigma, 0)
        A -= np.append(1 + self.sigma, -1)
        shares = np.append(np.ones(self.n), 0)
        bounds = [(0, None)] * self.n + [(None, None)]
        return {"c": shares - 1, "scenarios": LinearScenarios(A, 0), "bounds": bounds, "A_ub": [shares], "b_ub": [1]}

    def optimum(self, epsilon: float) -> float:
        """−t of the cone programme (6). Its dual asks for ‖(μ − t)₊ / σ‖ ≤ Φ⁻¹(1 − ε), and the safe asset for t ≥ 1."""

        def excess(t: float) -> float:
            return float(np.linalg.norm(np.maximum(1 - (t - 1) / self.sigma[1:], 0)) + special.ndtri(epsilon))

        return -optimize.brentq(excess, 1, 1.1, xtol=1e-14) if excess(1) > 0 else -1.0

    def risk(self, x: Array) -> float:
        """The probability that the return is below t."""
        short, spread = x[-1] - (1 + self.sigma) @ x[:-1], np.linalg.norm(self.sigma * x[:-1])
        return float(special.ndtr(short / spread) if spread > 1e-9 else short > 1e-9)


@dataclass(frozen=True)
class Quadratic:
    """Eq. (13): the greatest Σ xⱼ with Σ ξᵢⱼ² xⱼ² ≤ b for all of m rows of standard normal ξ."""

    n: int
    scenarios: int
    epsilon: float
    m: int
    b: float

    def __str__(self) -> str:
        return f"the quadratic example with n = {self.n}, m = {self.m}"

    def sample(self, rng: np.random.Generator) -> dict[str, Any]:
        """The arguments of `pool_and_discard`. The rows are written as norms, whose tangents are deeper cuts."""
        squares, radius = rng.standard_normal((self.scenarios, self.m, self.n)) ** 2, math.sqrt(self.b)
        flat = squares.reshape(-1, self.n)

        def g(x: Array) -> Array:
            return (np.sqrt(flat @ x**2) - radius).reshape(-1, self.m)

        def gradient(x: Array, i: int) -> Array:
            return squares[i] * x / np.sqrt(squares[i] @ x**2)[:, None]

        scenarios, bounds = ConvexScenarios(g, gradient), (0, 100 * radius)
        return {"c": -np.ones(self.n), "scenarios": scenarios, "bounds": bounds, "tolerance": 1e-6 * radius}

    def optimum(self, epsilon: float) -> float:
        """By eq. (14)."""
        return -self.n * math.sqrt(self.b / special.chdtri(self.n, 1 - (1 - epsilon) ** (1 / self.m)))

    def risk(self, x: Array) -> float:
        """The probability that a row fails.

        A row's distribution function has the Laplace transform Π(1 + 2xⱼ²s)^(−1/2) / s, inverted on Talbot's contour.
        """
        points = 32
        angle, r = np.arange(1, points) * np.pi / points, 0.4 * points
        cot = 1 / np.tan(angle)
        s = np.append(r, r * angle * (cot + 1j))
        weights = np.append(0.5, 1 + 1j * (angle + (angle * cot - 1) * cot))
        terms = np.exp(s - np.log(1 + 2 * np.outer(s, x**2 / self.b)).sum(axis=1) / 2) / s
        return float(1 - np.clip(r / points * (weights @ terms).real, 0, 1) ** self.m)


def _assets(dim: int, arrays: Any, *, scenarios: Scenarios = 1000, epsilon: Epsilon = 0.01) -> Assets:
    _check_size(scenarios * dim)
    return Assets(dim, scenarios, epsilon)


def _quadratic(
    dim: int,
    arrays: Any,
    *,
    scenarios: Scenarios = 1000,
    epsilon: Epsilon = 0.1,
    m: Annotated[int, Ge(1), Le(1000)] = 10,
    b: Annotated[Positive, Ge(1e-6), Le(1e6)] = 100.0,
) -> Quadratic:
    _check_size(scenarios * m * dim)
    return Quadratic(dim, scenarios, epsilon, m, b)


def _check_size(numbers: int) -> None:
    if numbers > _MAX_NUMBERS:
        raise InputError(f"scenarios: a sample would have {numbers:,} numbers, and the limit is {_MAX_NUMBERS:,}")


def sampled(build: Any, **sizes: Any) -> Family:
    """A model that is a distribution: its instances are all alike, and each run draws its own scenarios."""
    return Family(lambda *_: {}, build, default_instance=0, min_dim=2, check=lambda: require("highspy"), **sizes)


ASSETS = sampled(_assets, default_dim=30)
QUADRATIC = sampled(_quadratic, default_dim=10, max_dim=30)


def thinned(count: int) -> Array:
    """Which steps of a trade-off to draw."""
    return np.unique(np.linspace(0, count - 1, _DRAWN).round().astype(int))


def to_discard(model: Assets | Quadratic) -> int:
    """⌊εS⌋, also where rounding puts the product just below a whole number."""
    return math.floor(model.epsilon * model.scenarios + 1e-9)


def exact(model: Assets | Quadratic, rng: np.random.Generator) -> Outcome:
    """The optimum of the chance-constrained problem itself."""
    return Outcome(model.optimum(model.epsilon))


def discarding(
    model: Assets | Quadratic, rng: np.random.Generator, *, removal: Literal["greedy", "random"] = "greedy"
) -> Outcome:
    """Draw the scenarios, discard ⌊εS⌋ of them, and measure every step against the true distribution."""
    result = pool_and_discard(**model.sample(rng), discard=to_discard(model), removal=removal, seed=rng)
    optimum = model.optimum(model.epsilon)
    if result.status != "optimal":
        return Outcome(math.nan, {"scenarios": model.scenarios}, optimum=optimum)
    risks = np.array([model.risk(x) for x in result.path])
    figures = {
        "scenarios": model.scenarios,
        "gap": abs(result.value / optimum - 1),
        "risk": risks[-1],
        "reliability": 1 - risks[-1],
        "robust_value": result.values[0],
        "robust_risk": risks[0],
        "solves": result.solves,
    }
    if len(admissible := np.flatnonzero(risks <= model.epsilon)):
        figures |= {"admissible_value": result.values[admissible[-1]], "admissible_discarded": admissible[-1]}
    levels = np.linspace(0, min(1.1 * max(risks.max(), model.epsilon), 0.499), 101)[1:]
    layers = [
        Layer("points", np.column_stack([risks, result.values])[thinned(len(risks))]),
        Layer("line", [(level, model.optimum(level)) for level in levels], "exact optimum"),
    ]
    title = f"Value against risk as scenarios are discarded: {model}, ε = {model.epsilon:g}"
    return Outcome(result.value, figures, [Sketch(title, layers, ("probability of violation", "value"))], optimum)
