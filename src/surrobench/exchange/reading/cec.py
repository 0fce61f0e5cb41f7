"""The result files of the CEC competitions: for each function and dimension, errors by checkpoint and run.

The number of checkpoints tells the year, and so the budget: 10 (2014, expensive), 11 (2013), 14 (2014, 2017), 16 (2020;
2021 with `(011)` in the name; 2022 with a last row of evaluations), 1,000 (2024).
"""

import re
from collections import defaultdict
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from surrobench.core.arrays import Array
from surrobench.exchange.reading.entries import SOLVED, Curve, Entries
from surrobench.exchange.reading.files import Files
from surrobench.inputs.text import printable
from surrobench.report.text import listing

_NAMES = [
    re.compile(
        rf"(?P<algorithm>.+?)_+(?:(?P<variant>\([01]{{3}}\))_)?{numbers}(?P<expensive>_expensive)?", re.IGNORECASE
    )
    for numbers in (
        r"D#?(?P<dim>\d{1,4})_+[FS]?#?(?P<function>\d{1,3})",
        r"F?#?(?P<function>\d{1,3})_+D?#?(?P<dim>\d{1,4})D?",
        r"F?(?P<function>\d{1,3})(?P<dim>)",
    )
]
_USUAL_DIMS = {2, 5, 10, 15, 20, 30, 50, 100}
_TENTHS = list(np.arange(1, 11) / 10)
# From the competitions' reports: shares of the budget by the number of checkpoints, and budgets by dimension.
_SHARES = {
    10: ("2014, expensive", _TENTHS),
    11: ("2013", [0.01, *_TENTHS]),
    14: ("2014 and 2017", [0.01, 0.02, 0.03, 0.05, *_TENTHS]),
}
_BUDGETS_2020 = {5: 50_000, 10: 1_000_000, 15: 3_000_000, 20: 10_000_000}
_BUDGETS_2021 = {10: 200_000, 20: 1_000_000}  # and 2022
_KNOWN_LENGTHS = (11, 14, 16, 17, 1000, 1001)


class _Name(NamedTuple):
    algorithm: str
    variant: str
    function: int
    dim: int


class _NoMatrixError(Exception):
    """The message says why."""


def is_cec(path: PurePosixPath) -> bool:
    """Whether it is named as the competitions ask, such as `jSO_5_30.txt`."""
    return path.suffix.lower() in (".txt", ".dat", ".csv") and _name(path) is not None


def read_cec(files: Files) -> Entries | None:
    """None if no file holds such results."""
    names = _names([path for path in files.paths if is_cec(path)])
    rows: list[dict[str, Any]] = []
    seen: dict[_Name, PurePosixPath] = {}
    years, left_out = set(), []
    for path, name in sorted(names.items(), key=lambda item: (item[1].dim, item[1].variant, item[1].function, item[0])):
        try:
            errors, terminated = _errors(_matrix(files.text(path)))
            if seen.setdefault(name, path) != path:
                raise _NoMatrixError(f"{seen[name]} is of the same function and dimension")
        except _NoMatrixError as error:
            left_out.append(printable(f"{path} ({error})"))
            continue
        year, counts = _checkpoints(len(errors), name, terminated)
        years.add(year)
        cell = {
            "algorithm": printable(name.algorithm),
            "problem": f"F{name.function} {name.variant}".strip(),
            "dim": name.dim,
        }
        for run in errors.T:
            curve = None if counts is None else Curve(counts, run)
            rows.append(
                cell
                | {
                    "best": run[-1],
                    "error": run[-1],
                    "curve": curve,
                    "budget": np.nan if counts is None else counts[-1],
                }
            )
    if not rows:
        return None
    cautions = [f"Left out: {listing(left_out, 5)}."] if left_out else []
    if "" in years:
        cautions.append(
            "Some files have the checkpoints of no competition that we know, so only their last values are used."
        )
    if len(known := sorted(years - {""})) > 1:
        cautions.append("The files seem to be of different competitions, whose functions and budgets differ.")
    reading = "CEC files" + (f", with the checkpoints of {'; '.join(known)}" if known else "")
    frame = pd.DataFrame(rows).sort_values("algorithm", key=lambda labels: labels.str.casefold(), kind="stable")
    return Entries(files.name, str(files.root), frame, reading, cautions, maximize=False, precision=SOLVED)


def _name(path: PurePosixPath) -> _Name | None:
    for pattern in _NAMES:
        if match := pattern.fullmatch(path.stem):
            return _Name(match["algorithm"], match["variant"] or "", int(match["function"]), int(match["dim"] or 0))
    return None


def _names(paths: list[PurePosixPath]) -> dict[PurePosixPath, _Name]:
    """Some entrants put the dimension before the function."""
    by_algorithm: dict[str, dict[PurePosixPath, _Name]] = defaultdict(dict)
    for path in paths:
        if name := _name(path):
            by_algorithm[name.algorithm][path] = name
    names: dict[PurePosixPath, _Name] = {}
    for own in by_algorithm.values():
        functions, dims = {name.function for name in own.values()}, {name.dim for name in own.values()}
        swapped = functions <= _USUAL_DIMS and not dims <= _USUAL_DIMS | {0}
        names |= {
            path: name._replace(function=name.dim, dim=name.function) if swapped else name for path, name in own.items()
        }
    return names


def _matrix(text: str) -> Array:
    """The numbers, without a header or labels before the rows."""
    if re.search(r"(?im)^\W*(avg|mean|med|median)\b", text):
        raise _NoMatrixError("means or medians, and not runs")
    rows = []
    for line in text.splitlines():
        cells = (
            [cell.strip(' "') for cell in re.split("[,;\t]", line)]
            if re.search("[,;\t]", line.strip())
            else line.split()
        )
        numbers = [_number(cell) for cell in cells if cell]
        if 2 * numbers.count(None) >= len(numbers):
            continue
        rows.append(numbers[numbers[0] is None :])
    if not rows or len({len(row) for row in rows}) > 1 or any(None in row for row in rows):
        raise _NoMatrixError("no matrix of numbers")
    matrix = np.array(rows)
    if len(matrix) > 2 and matrix.shape[1] > 2:  # the runs or the checkpoints may be numbered
        matrix = matrix[int((np.diff(matrix[0]) == 1).all()) :]
        matrix = matrix[:, int((np.diff(matrix[:, 0]) > 0).all()) :]
    return matrix


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _errors(matrix: Array) -> tuple[Array, bool]:
    """(checkpoints, runs) errors; and whether a last row gave each run's evaluations instead."""
    if 1 in matrix.shape:
        return matrix.reshape(1, -1), False
    last = matrix[-1]
    with np.errstate(invalid="ignore"):
        counts = ((last >= 1) & (last % 1 == 0)).all() and ((last > matrix[-2]).any() or matrix.shape == (17, 30))
        terminated = len(matrix) in (17, 1001, 1002) and bool(counts)
        matrix = matrix[: len(matrix) - terminated]
        rises = [(np.diff(matrix, axis=axis) > 0).mean() for axis in (0, 1)]
    across = matrix.shape[1] in _SHARES and len(matrix) not in _KNOWN_LENGTHS and rises[1] <= 0.1
    if not across and (rises[0] <= min(rises[1], 0.1) or (len(matrix) in _KNOWN_LENGTHS and rises[0] < 0.25)):
        return matrix, terminated
    if rises[1] > 0.1:
        raise _NoMatrixError("its errors fall neither down the rows nor along them")
    if len(matrix) == 2:
        raise _NoMatrixError("two rows, which may be a mean and a median and not runs")
    return matrix.T, False


def _checkpoints(length: int, name: _Name, terminated: bool) -> tuple[str, Array | None]:
    """The competitions with so many checkpoints, and the evaluations at each."""
    dim = name.dim
    if dim and length in _SHARES:
        year, shares = _SHARES[length]
        return year, np.rint(np.array(shares) * dim * (50 if length == 10 else 10_000))
    if length == 16:
        year, budgets = (
            ("2022", _BUDGETS_2021)
            if terminated
            else ("2021", _BUDGETS_2021)
            if name.variant
            else ("2020", _BUDGETS_2020)
        )
        if dim in budgets:
            return year, np.floor(dim ** (np.arange(16) / 5 - 3) * budgets[dim] + 1e-6)
    if dim and length in (1000, 1001):
        return "2024", np.maximum(10 * dim * np.arange(1001 - length, 1001), 1.0)
    return "", None
