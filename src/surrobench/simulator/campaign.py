"""What `optimize`, `ask` and `tell` share: a problem file's folder of results, its method and its warm start."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from surrobench.algorithms import METHODS
from surrobench.core.options import resolve_options
from surrobench.core.space import Design
from surrobench.inputs.designs import read_designs
from surrobench.problem_files.problem_file import Answer, ProblemFile
from surrobench.simulator.ledger import Ledger
from surrobench.system.errors import InputError
from surrobench.system.plugins import find_user, load_user

EVALUATIONS = "evaluations.csv"


def say(message: str) -> None:
    """Tell the user something, without tearing a progress bar."""
    from tqdm import tqdm

    tqdm.write(message, file=sys.stderr)


class Campaign:
    """Everything is checked before the folder is touched. The folder is then locked until `close`."""

    def __init__(self, file: ProblemFile, out: Path | None) -> None:
        self.file, spec = file, file.spec
        self.folder = out or file.path.with_name(f"{file.path.stem}-results")
        self.journal = self.folder / "journal.jsonl"
        self.earlier: dict[Design, Answer] = {}
        # For `minimize` and `Optimizer`.
        self.arguments = {"method": self._method(), "options": spec.options, "journal": self.journal}
        self.arguments |= {"budget": spec.budget, "seed": spec.seed, "workers": spec.workers}
        can_be_asynchronous = spec.method in METHODS.entries and METHODS[spec.method].takes_over
        self.arguments["asynchronous"] = spec.asynchronous and can_be_asynchronous
        if spec.asynchronous and not can_be_asynchronous:
            say(f"note: {spec.method} works in batches, so asynchronous has no effect; auto can use it")
        file.problem(lambda *_: Answer())  # rules that nothing satisfies show now
        if spec.warm_start is not None:
            with file.document.at("warm_start"):
                self.arguments |= self._warm_start(file.beside(spec.warm_start))
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"{self.folder} is not a folder; name another with --out")
        self.folder.mkdir(parents=True, exist_ok=True)
        self.ledger = Ledger(self.folder / "designs.jsonl", file.digest)
        if False in self.ledger.foreign:
            self.close()
            raise InputError(
                f"{self.folder} holds the journal of another problem: the variables, outputs or simulator in "
                f"{file.path} differ. It is left as it is. Name another folder with --out; `warm_start` can take "
                f"over its {EVALUATIONS}"
            )

    def known(self, design: Design, coarse: bool = False) -> Answer | None:
        """The answer for a design that need not be evaluated again."""
        if self.file.spec.noisy:
            return None
        return self.ledger.answers.get((design, coarse)) or (None if coarse else self.earlier.get(design))

    @contextmanager
    def advising(self) -> Iterator[None]:
        """Put the journal's refusals in terms of the command line."""
        try:
            yield
        except InputError as error:
            raise InputError(str(error).replace("name another file", "name another folder with --out")) from None

    def close(self) -> None:
        """Release the folder."""
        self.ledger.close()

    def _method(self) -> Any:
        file, name = self.file, self.file.spec.method
        built_in = name in METHODS.entries
        with file.document.at("method"):
            if built_in and (extra := METHODS[name].extra):
                extra.check(name)
            function = METHODS[name].load() if built_in else load_user(find_user(name, METHODS, file.base), file.base)
        with file.document.at("options"):
            resolve_options(function, file.spec.options, name)
        return name if built_in else function

    def _warm_start(self, path: Path) -> dict[str, Any]:
        file, space = self.file, self.file.space
        if path.resolve() == (self.folder / EVALUATIONS).resolve():
            raise InputError("this run would overwrite that file; name another folder with --out")
        table = read_designs(path, space, file.outputs)
        faults = [space.fault(row) for row in table.x]
        kept = [i for i, fault in enumerate(faults) if not fault]
        for i in [i for i, fault in enumerate(faults) if fault][:1]:
            fault = table.error(i, f"{faults[i]}")
            if not kept:
                raise fault
            say(f"note: {len(faults) - len(kept)} of the {len(faults)} earlier designs are left out, as in {fault}")
        if not kept:
            raise InputError(f"{path} has no designs")
        designs = {i: space.known_as(table.x[i]) for i in kept}
        if not any(np.isfinite(column).any() for column in table.outputs.values()):
            say(f"note: {path} has no values of {file.objective}, so its designs are evaluated first")
            return {"x0": [space.point(design) for design in dict.fromkeys(designs.values())]}
        for name in file.outputs:
            table.table.column(name)  # some of the outputs are of no use without the others

        outputs = np.column_stack([table.outputs[name] for name in file.outputs])
        whole = np.isfinite(outputs).all(axis=1)
        if lacking := [i for i in kept if not whole[i]]:
            first = table.rows[lacking[0]].line
            say(f"note: {len(lacking)} rows of {path} lack an output and count as failed; the first is in line {first}")
        if file.spec.noisy:
            answers = [
                Answer(tuple(outputs[i].tolist())) if whole[i] else Answer(failure="failed earlier") for i in kept
            ]
            f0, g0 = zip(*map(file.ranked, answers), strict=True)
            return {"x0": [space.point(design) for design in designs.values()], "f0": f0, "g0": g0}
        measured: dict[Design, list[int]] = {}
        for i, design in designs.items():
            measured.setdefault(design, []).extend([i] if whole[i] else [])
        differing = 0
        for design, rows in measured.items():
            distinct = np.ptp(outputs[rows], axis=0).any() if rows else False
            values = outputs[rows].mean(axis=0) if distinct else outputs[rows[:1]].ravel()
            self.earlier[design] = Answer(tuple(values.tolist()), "" if rows else "failed earlier")
            differing += distinct
        if differing:
            say(f"note: {differing} designs are in {path} more than once with other outputs; their means are used")
        f0, g0 = zip(*map(file.ranked, self.earlier.values()), strict=True)
        return {"x0": [space.point(design) for design in self.earlier], "f0": f0, "g0": g0}
