"""Variables by name. `variables.py` explains values, numbers and shares."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.variables import Variable, as_variable
from surrobench.system.errors import InputError, shorten, unknown

Design: TypeAlias = tuple[Any, ...]  # the variables' values, in their order

MAX_VARIABLES = 1000
# Methods search named variables in a box of this width. LSADE's multiquadric has a fixed shape, so it matters: 1 to 10
# do about equally well, and wider ones worse. The journals of problem files hold points of this box.
WIDTH = 2.0


class Space:
    """The variables of a problem."""

    def __init__(self, variables: Mapping[str, Variable]) -> None:
        self.names = list(variables)
        self.variables = list(variables.values())
        self.bounds = np.array([(variable.lower, variable.upper) for variable in self.variables])
        self.box = np.array([(0.0, WIDTH * (lower < upper)) for lower, upper in self.bounds])

    @classmethod
    def checked(cls, given: Mapping[Any, Any]) -> "Space":
        """The space that a user's mapping describes."""
        if not 0 < len(given) <= MAX_VARIABLES:
            raise InputError(f"there must be from 1 to {MAX_VARIABLES:,} variables, not {len(given):,}")
        variables = {}
        for name, spec in given.items():
            if not isinstance(name, str) or not name:
                raise InputError(f"the name of a variable must be text, not {shorten(name)}")
            try:
                variables[name] = as_variable(spec)
            except InputError as error:
                raise InputError(f"variable {name!r}: {error}") from None
        return cls(variables)

    @classmethod
    def of_box(cls, bounds: Array) -> "Space":
        """Real variables with the names x0, x1, ..."""
        return cls({f"x{j}": Variable(lower, upper) for j, (lower, upper) in enumerate(bounds.tolist())})

    @property
    def definition(self) -> list[list[Any]]:
        """What tells it from another space, in values that JSON can hold."""
        return [[name, *variable.definition] for name, variable in zip(self.names, self.variables, strict=True)]

    def numbers(self, shares: Array) -> Array:
        """The (n, dim) numbers at (n, dim) shares."""
        return np.column_stack([variable.numbers(shares[:, j]) for j, variable in enumerate(self.variables)])

    def shares(self, numbers: Array) -> Array:
        """The (n, dim) shares of (n, dim) numbers."""
        return np.column_stack([variable.shares(numbers[:, j]) for j, variable in enumerate(self.variables)])

    def rounded(self, numbers: Array, digits: int) -> Array:
        """Rows of numbers, with the real ones to so many digits of their ranges."""
        rows = [[v.rounded(x, digits) for v, x in zip(self.variables, row, strict=True)] for row in numbers.tolist()]
        return np.reshape(rows, numbers.shape)

    def design(self, numbers: Array) -> Design:
        """The values of one row of numbers."""
        return tuple(variable.value(x) for variable, x in zip(self.variables, numbers.tolist(), strict=True))

    def named(self, design: Design) -> dict[str, Any]:
        """The design by name."""
        return dict(zip(self.names, design, strict=True))

    def row(self, design: Mapping[str, Any] | Iterable[Any]) -> Array:
        """The numbers of a design, by name or in order. The error says why it is none."""
        if isinstance(design, Mapping):
            for name in design:
                if name not in self.names:
                    raise InputError(unknown("variable", name, self.names))
            for name in self.names:
                if name not in design:
                    raise InputError(f"the variable {name!r} is missing")
            design = [design[name] for name in self.names]
        numbers = []
        for name, variable, value in zip(self.names, self.variables, design, strict=True):
            try:
                numbers.append(variable.number(value))
            except InputError as error:
                raise InputError(f"{name} {error}") from None
        return np.array(numbers)

    def rows(self, given: Any) -> Array | None:
        """The numbers of a design by name, a list of those, or a data frame. None for anything else."""
        if hasattr(given, "columns") and hasattr(given, "to_dict"):
            given = given[[name for name in self.names if name in given.columns]].to_dict("records")
        elif hasattr(given, "to_dict"):
            given = {name: value for name, value in given.to_dict().items() if name in self.names}
        designs = [given] if isinstance(given, Mapping) else given
        if not (isinstance(designs, list | tuple) and all(isinstance(design, Mapping) for design in designs)):
            return None
        return np.reshape([self.row(design) for design in designs], (-1, len(self.names)))

    def columns(self, numbers: Array) -> dict[str, Any]:
        """For each name, the values in (n, dim) numbers."""
        columns: dict[str, Any] = {}
        for name, variable, column in zip(self.names, self.variables, numbers.T, strict=True):
            if not variable.levels:
                columns[name] = column.copy()
                continue
            values = [variable.value(number) for number in column.tolist()]
            columns[name] = np.fromiter(values, object, len(values)) if variable.unordered else np.array(values)
        return columns


@dataclass(frozen=True)
class ByName:
    """A function of named variables, as one of numbers. Rows of a matrix reach it as an array for each name."""

    function: Callable[..., Any]
    space: Space

    def __call__(self, x: Array) -> Any:
        space = self.space
        return self.function(**(space.named(space.design(x)) if x.ndim == 1 else space.columns(x)))
