"""The names of instances and cells, in the store and in the record. Each is a digest of what determines the numbers."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from surrobench.algorithms import METHODS
from surrobench.study import lineage
from surrobench.study.fingerprint import digest
from surrobench.study.lineage import Identity
from surrobench.study.user_code import run_fingerprint, target_fingerprint
from surrobench.suites.case import Case
from surrobench.system.extras import Extra
from surrobench.system.sources import module_path


@dataclass(frozen=True)
class Cell:
    """One algorithm on one case: what a run needs besides its seed."""

    method: str
    target: str
    options: dict[str, Any]
    case: Case
    budget: int

    @property
    def parts(self) -> dict[str, str]:
        """The targets of the method, the problem and the code that runs them, by their names in the lineage."""
        return {
            f"method/{self.method}": self.target,
            f"problem/{self.case.name}": self.case.target,
            lineage.RUN: lineage.SHARED[lineage.RUN],
        }

    @property
    def needs_more(self) -> bool:
        """Whether a run needs a program or a package that may be missing."""
        return bool(self.case.family.check or self._extra)

    def check_installed(self) -> None:
        """Say what to install if this machine cannot make a run."""
        self.case.check_installed()
        if self._extra:
            self._extra.check(f"the method {self.method}")

    @property
    def _extra(self) -> Extra | None:
        return METHODS[self.method].extra if self.method in METHODS.entries else None


class Keys:
    """Names cells. Users' code and data are read once."""

    def __init__(self) -> None:
        self._fingerprint = cache(target_fingerprint)
        self._identity = cache(self._find_identity)
        self._data: dict[tuple[str, Path | None], str] = {}
        self._instances: dict[tuple[str, str, Path | None], str] = {}

    def code(self, cell: Cell) -> str:
        """The fingerprint of the code that would make the cell's runs now."""
        return run_fingerprint(self._fingerprint(cell.target), self._fingerprint(cell.case.target))

    def instance(self, cell: Cell, data_dir: Path | None) -> str:
        """The name of the instance's file."""
        return self._instance(cell.case, data_dir, self._identities(cell)[1])

    def stored(self, cell: Cell, data_dir: Path | None) -> str:
        """The name of the cell's folder in the store."""
        return self._stored(cell, data_dir, *self._identities(cell))

    def superseded(self, cell: Cell, data_dir: Path | None) -> Iterator[tuple[str, dict[str, str]]]:
        """Each name that the cell had before its numbers changed, with the changes since, by part."""
        present = self._identities(cell)
        histories = [[now, *lineage.earlier(part)] for part, now in zip(cell.parts, present, strict=True)]
        for identities in itertools.islice(itertools.product(*histories), 1, None):
            changes = {part: each.ended_by for part, each in zip(cell.parts, identities, strict=True) if each.ended_by}
            yield self._stored(cell, data_dir, *identities), changes

    def recorded(self, cell: Cell) -> str:
        """The name of the cell in the record. Unlike that in the store, it can be known without official data."""
        identities = self._identities(cell)
        options = identities[0].known_options(cell.options)
        return digest(cell.method, options, cell.case.identity, cell.budget, [each.code for each in identities])

    def data_digest(self, case: Case, data_dir: Path | None) -> str:
        """A digest of the official data of the case; empty if it needs none."""
        known = case.identity, data_dir
        if known not in self._data:
            self._data[known] = digest(_official_data(case, data_dir)) if case.needs_data else ""
        return self._data[known]

    def _identities(self, cell: Cell) -> list[Identity]:
        return [self._identity(part, target) for part, target in cell.parts.items()]

    def _find_identity(self, part: str, target: str) -> Identity:
        if module_path(target.partition(":")[0]):
            return lineage.identity(part, target)
        return Identity(Path(target).name, self._fingerprint(target))  # a file counts by its content, wherever it is

    def _stored(self, cell: Cell, data_dir: Path | None, method: Identity, problem: Identity, run: Identity) -> str:
        case = cell.case
        instance = self._instance(case, data_dir, problem)
        code = digest(method.store_code, problem.store_code, run.store_code)
        key = digest(method.target, method.known_options(cell.options), case.identity, instance, cell.budget, code)
        return f"{slug(cell.method)}.{slug(case.name)}.d{case.dim}.{key}"

    def _instance(self, case: Case, data_dir: Path | None, problem: Identity) -> str:
        known = case.identity, problem.target + problem.code, data_dir
        if known not in self._instances:
            data = _official_data(case, data_dir) if case.needs_data else None
            key = digest(problem.target, problem.store_code, data)
            self._instances[known] = f"{slug(case.name)}.d{case.dim}.{case.instance}.{key}"
        return self._instances[known]


def _official_data(case: Case, data_dir: Path | None) -> dict[str, Any]:
    """Reading the user's data now finds its faults before any job starts, and ties the runs to its content."""
    return {name: array.tolist() for name, array in case.arrays(data_dir).items()}


def slug(name: str) -> str:
    """A reminder of a name that is safe in paths and commands. The digest beside it tells names apart."""
    return re.sub(r"[^A-Za-z0-9_]+", "-", Path(name).name.replace(".py:", ":"))[:40].strip("-") or "own"
