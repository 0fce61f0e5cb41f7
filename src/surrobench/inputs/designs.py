"""Tables of designs with their outputs: earlier data, and the results of experiments done by hand."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.space import Space
from surrobench.core.variables import Choice
from surrobench.inputs.grids import Row
from surrobench.inputs.numbers import readings
from surrobench.inputs.table import Table, folded, read_table
from surrobench.system.errors import InputError, unknown

_FAILED = ("failed", "fail", "nan")
_YES, _NO = ("true", "yes", "1", "1.0"), ("false", "no", "0", "0.0", "")


@dataclass(frozen=True)
class Designs:
    """The rows of a table, but for those that its column `coarse` marks."""

    x: Array  # (n, variables) numbers, all finite; a choice is its place in the list
    outputs: dict[str, Array]  # (n,) for each output that has a column; NaN where there is no finite number
    failed: Array  # (n,): whether an output says `failed`, NaN or infinity, rather than nothing
    table: Table
    rows: list[Row]

    def error(self, i: int, cause: str) -> InputError:
        """An error about design `i`, which names its line."""
        return self.table.error(self.rows[i], None, cause)


def read_designs(path: Path, space: Space, outputs: list[str]) -> Designs:
    """Read a column for each variable, and those of `outputs` that are there. Other columns are ignored."""
    variables = space.names
    table = read_table(path, [*variables, *outputs])
    columns = {name: table.column(name) for name in variables}
    columns |= {name: column for name in outputs if (column := table.find(name)) is not None}
    owners: dict[int, str] = {}
    for name, column in columns.items():
        if owners.setdefault(column, name) != name:
            raise table.error(table.head, column, f"this one column would be both {owners[column]} and {name}")
    found = list(columns)[len(variables) :]

    failed = np.zeros(len(table.rows), bool)
    for i, row in enumerate(table.rows):
        for name in found:
            if folded(row.cells[columns[name]]) in _FAILED:
                failed[i], row.cells[columns[name]] = True, ""
    for name, variable in zip(variables, space.variables, strict=True):
        if isinstance(variable, Choice):
            for row in table.rows:
                row.cells[columns[name]] = str(_place(table, row, columns[name], variable))
    x, y = np.hsplit(table.numbers(list(columns.values())), [len(variables)])
    for i, j in np.argwhere(~np.isfinite(x))[:1]:
        raise table.error(table.rows[i], columns[variables[j]], "a variable needs a finite number in every row")
    failed |= np.isinf(y).any(axis=1)
    y = np.where(np.isfinite(y), y, np.nan)

    fine = _fine(table)
    rows = [row for row, keep in zip(table.rows, fine, strict=True) if keep]
    return Designs(x[fine], dict(zip(found, y[fine].T, strict=True)), failed[fine], table, rows)


def _place(table: Table, row: Row, column: int, variable: Choice) -> int:
    """Which choice a cell names: as it is written, or else as a spreadsheet may have changed it."""
    text, labels = table.text(row, column), [str(label) for label in variable.labels]
    numbers = {reading.value for reading in readings(row.cells[column]).values()}
    for matches in (
        [label == text or f"'{label}" == text for label in labels],
        [folded(label) == folded(text) for label in labels],
        [not isinstance(label, str | bool) and label in numbers for label in variable.labels],
    ):
        if matches.count(True) == 1:
            return matches.index(True)
    raise table.error(row, column, unknown("choice", text, labels))


def _fine(table: Table) -> Array:
    column = table.find("coarse")
    marks = ["" if column is None else folded(row.cells[column]) for row in table.rows]
    for row, mark in zip(table.rows, marks, strict=True):
        if mark not in _YES + _NO:
            raise table.error(row, column, "must say true or false")
    return np.array([mark in _NO for mark in marks], bool)
