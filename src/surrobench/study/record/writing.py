"""Add a study's finished runs to the record."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from surrobench.study.keys import slug
from surrobench.study.manifest import Manifest
from surrobench.study.record import parts
from surrobench.study.record.runs import Needs, as_row
from surrobench.study.store import Run, read_seeds


def record_runs(layout: dict[str, Any], root: Path = Path()) -> str:
    """Write the layout's runs that the record lacks, a new part for each method. Returns a sentence on what was done.

    The study's recorded cells that it no longer has are dropped.
    """
    manifest = Manifest.model_validate(layout["manifest"])
    study = manifest.name
    dropped = _drop_stale(study, set(layout["record_keys"]))
    record = parts.Record()
    new: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)  # by method and key: two labels can share a cell
    for cell in layout["cells"]:
        about = cell["record"]
        needs = Needs(about["moments"], about["runtimes"])
        held = parts.seeds_in(record.find(about["key"], needs, None, manifest.timed_study))
        if held < cell["runs"]:
            headers, runs = read_seeds([root / file for file in cell["files"]], range(held, cell["runs"]))
            new[headers[0]["job"]["method"]][about["key"]] = _entry(cell, needs, headers, runs)
    for method, cells in new.items():
        parts.write_part(study, slug(method), list(cells.values()))
    added = sum(len(cell["runs"]) for cells in new.values() for cell in cells.values())
    return f"{study}: {added:,} runs were added to the record, and {dropped:,} stale ones dropped."


def _entry(cell: dict[str, Any], needs: Needs, headers: list[dict[str, Any]], runs: list[Run]) -> dict[str, Any]:
    job, optimum = headers[0]["job"], headers[0]["optimum"]
    versions = defaultdict(set)
    for header in headers:
        for name, version in header["versions"].items():
            versions[name].add(version)
    return {
        **cell["record"],
        "method": job["method"],
        "options": job["options"],
        "problem": {name: job["case"][name] for name in ("name", "dim", "instance", "params")},
        "budget": cell["budget"],
        "optimum": optimum,
        "code": sorted({header["job"]["code"] for header in headers}),
        "versions": {name: ", ".join(sorted(found)) for name, found in versions.items()},
        "runs": [as_row(run, cell["budget"], optimum, needs, drawn="shape" in cell) for run in runs],
    }


def _drop_stale(study: str, wanted: set[str]) -> int:
    stale = [piece for piece in parts.Record().pieces if piece.study == study and piece.key not in wanted]
    for path in {parts.FOLDER / piece.part for piece in stale}:
        if kept := [cell for key, cell in parts.read_part(path).items() if key in wanted]:
            parts.write_part(study, path.name.partition(".")[0], kept)
        path.unlink()
    return sum(piece.last - piece.first + 1 for piece in stale)
