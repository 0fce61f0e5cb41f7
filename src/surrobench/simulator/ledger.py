"""What each design gave, in the user's terms. The journal knows points of the box; this knows designs and folders."""

import json
import threading
from pathlib import Path
from typing import Any

from surrobench.core.space import Design
from surrobench.problem_files.problem_file import Answer
from surrobench.system.errors import InputError, shorten
from surrobench.system.log import Log

FORMAT = 1


class Ledger:
    """A file that only grows, with a line of JSON for each answer. It is locked until `close`."""

    def __init__(self, path: Path, problem: str) -> None:
        self.answers: dict[tuple[Design, bool], Answer] = {}  # by design and whether the model is the coarse one
        self.replicates: dict[tuple[Design, bool], list[Answer]] = {}  # all of them; `answers` has the latest
        self.on_sheet: list[tuple[Design, Answer]] = []  # what has been told since the last sheet was written
        self.sources: str | None = None  # the digest of the simulator's files at the last success
        self.foreign: set[bool] = set()  # the models that have answered for another problem
        self._problem, self._writing = problem, threading.Lock()
        self._log = Log(path, f"{path.parent} is in use by another run")
        try:
            for line in self._log.lines():
                self._read(line, path)
        except BaseException:
            self.close()
            raise

    def answered(self, coarse: bool) -> bool:
        """Whether a model has ever succeeded."""
        return any(answer.outputs for (_, model), answer in self.answers.items() if model == coarse)

    def failed(self, coarse: bool) -> bool:
        """Whether a model has been tried and has only failed."""
        return any(model == coarse for _, model in self.answers) and not self.answered(coarse)

    def add(self, design: Design, coarse: bool, answer: Answer, sources: str | None = None) -> None:
        """Keep an answer. It is on disk when this returns."""
        self._write({"design": design, "coarse": coarse, **answer._asdict(), "sources": sources})

    def new_sheet(self) -> None:
        """Note that a sheet has been written, so that its rows are new even where they repeat earlier ones."""
        self._write({"sheet": True, "coarse": False})

    def forgive(self) -> None:
        """Forget the failures of a model that has never succeeded: they say nothing about their designs."""
        for coarse in filter(self.failed, (False, True)):
            self._write({"forget": True, "coarse": coarse})

    def close(self) -> None:
        """Release the lock."""
        self._log.close()

    def _write(self, entry: dict[str, Any]) -> None:
        entry = {"format": FORMAT, "problem": self._problem, **entry}
        with self._writing:
            self._take(entry)
            self._log.append(json.dumps(entry).encode() + b"\n")

    def _read(self, line: bytes, path: Path) -> None:
        try:
            entry = json.loads(line)
            if entry["format"] == FORMAT:
                self._take(entry)
                return
        except (ValueError, TypeError, KeyError, RecursionError):
            return  # torn by a crash; the journal has the last word
        raise InputError(f"{path}: format {shorten(entry['format'])} needs a newer surrobench; this one reads {FORMAT}")

    def _take(self, entry: dict[str, Any]) -> None:
        coarse = entry["coarse"]
        if entry["problem"] != self._problem:
            self.foreign |= {coarse} if entry.get("outputs") else set()
        elif entry.get("sheet"):
            self.on_sheet = []
        elif entry.get("forget"):
            self.answers = {key: answer for key, answer in self.answers.items() if key[1] != coarse}
            self.replicates = {key: self.replicates[key] for key in self.answers}
        else:
            answer = Answer(tuple(entry["outputs"]), entry["failure"], entry["folder"])
            self.answers[tuple(entry["design"]), coarse] = answer
            self.replicates.setdefault((tuple(entry["design"]), coarse), []).append(answer)
            self.on_sheet.append((tuple(entry["design"]), answer))
            self.sources = entry["sources"] if answer.outputs else self.sources
