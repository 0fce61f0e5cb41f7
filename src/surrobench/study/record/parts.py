"""The record's files. A part is compressed JSON lines: an index, and then a line for each cell with its runs."""

import hashlib
import json
import lzma
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic_core import from_json

from surrobench.study.bundled import ROOT
from surrobench.study.record.runs import Needs, RecordedRun, from_row
from surrobench.system.errors import InputError
from surrobench.system.files import whole

FOLDER = ROOT / "results/_record"
FORMAT = 1
_SUFFIX = ".jsonl.xz"


@dataclass(frozen=True)
class Piece:
    """Consecutive seeds of one cell in one part."""

    part: str  # the file, from the record's folder
    key: str
    first: int
    last: int
    needs: Needs
    data: str  # the digest of the official data that the runs used; empty if none

    @property
    def study(self) -> str:
        """The study that made the runs."""
        return Path(self.part).parent.name


class Record:
    """What the record holds, from the parts' indexes."""

    def __init__(self) -> None:
        self.pieces = [piece for path in sorted(FOLDER.glob(f"*/*{_SUFFIX}")) for piece in _read_index(path)]
        self.studies = sorted({piece.study for piece in self.pieces})
        self._by_key = defaultdict(list)
        for piece in sorted(self.pieces, key=lambda piece: (piece.first, -piece.last)):
            self._by_key[piece.key].append(piece)

    def find(self, key: str, needs: Needs, data: str | None, study: str | None) -> list[Piece]:
        """Pieces that hold a cell's seeds from 0 on without a gap. With `data` or `study` None, any will do."""
        found: list[Piece] = []
        for piece in self._by_key.get(key, []):
            if (
                piece.first <= seeds_in(found) <= piece.last
                and needs.within(piece.needs)
                and data in (None, piece.data)
                and study in (None, piece.study)
            ):
                found.append(piece)
        return found


def seeds_in(pieces: list[Piece]) -> int:
    """How many runs are in what `Record.find` found."""
    return pieces[-1].last + 1 if pieces else 0


def read_cell(part: str, key: str) -> tuple[dict[str, Any], list[RecordedRun]]:
    """What was run, and the runs."""
    cell = read_part(FOLDER / part)[key]
    return cell, [from_row(row, cell["budget"]) for row in cell["runs"]]


@lru_cache(maxsize=32)
def read_part(path: Path) -> dict[str, dict[str, Any]]:
    """The cells of a part, by key. The file's name holds a digest of its content, so an edit does not pass."""
    with _reading(path):
        content = lzma.decompress(path.read_bytes())
        if not path.name.endswith(_ending(content)):
            raise ValueError("its content does not match its name")
        return {cell["key"]: cell for cell in map(from_json, content.splitlines()[1:])}  # 2.5 times as fast as json


def write_part(study: str, name: str, cells: list[dict[str, Any]]) -> Path:
    """Write a new part into the study's folder."""
    index = [
        {"first": cell["runs"][0]["seed"], "last": cell["runs"][-1]["seed"]}
        | {name: cell[name] for name in ("key", "moments", "runtimes", "data")}
        for cell in cells
    ]
    lines = [{"format": FORMAT, "cells": index}, *cells]
    content = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines).encode()
    path = FOLDER / study / f"{name}{_ending(content)}"
    with whole(path) as scratch:
        scratch.write_bytes(lzma.compress(content, preset=6 | lzma.PRESET_EXTREME))
    return path


def _read_index(path: Path) -> list[Piece]:
    with _reading(path), lzma.open(path) as file:
        index = json.loads(file.readline())
        version = index["format"]
    if version > FORMAT:
        raise InputError(f"{path}: format {version} needs a newer surrobench; this one reads {FORMAT}")
    part = path.relative_to(FOLDER).as_posix()
    return [
        Piece(part, cell["key"], cell["first"], cell["last"], Needs(cell["moments"], cell["runtimes"]), cell["data"])
        for cell in index["cells"]
    ]


def _ending(content: bytes) -> str:
    return f".{hashlib.sha256(content).hexdigest()[:12]}{_SUFFIX}"


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, ValueError, KeyError, lzma.LZMAError) as error:
        raise InputError(f"{path}: the record is damaged ({error}); restore it from git, or install again") from None
