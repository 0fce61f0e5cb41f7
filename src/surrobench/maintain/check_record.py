"""`make check-record`: fail if the record is stale, too large, or contradicted by a sample of runs made again."""

import argparse
import io
import random
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from dataclasses import asdict
from pathlib import Path

from threadpoolctl import threadpool_limits

from surrobench.study import job
from surrobench.study.bundled import find_study
from surrobench.study.manifest import RecordCheck
from surrobench.study.plan import Plan, Row
from surrobench.study.record import agreement, parts
from surrobench.study.record.runs import RecordedRun
from surrobench.study.study import load_study
from surrobench.system.errors import InputError

MAX_BYTES = 15_000_000
_RUNS = 6  # of a sampled cell: against 20 recorded ones, the fewest that can be found to differ
_SECONDS = 60.0  # of recorded time in the whole sample
_SETUP_SECONDS = 1.0  # of a cell, beside its runs
_CANDIDATES = 50  # cells of a method that are looked at


def wanted_rows(data_dir: Path | None) -> list[Row]:
    """The cells of every recorded study, as today's code and study files have them."""
    plan = Plan([])
    studies = [load_study(find_study(name), "full", data_dir, official=True) for name in plan.record.studies]
    return [row for study in studies for row in plan.rows(plan.with_usable_data(study))]


def faults(rows: list[Row]) -> Iterator[str]:
    """What is wrong with the record's files."""
    used = {row.record_key for row in rows if row.recorded}
    stale = defaultdict(list)
    for piece in parts.Record().pieces:
        cell = parts.read_part(parts.FOLDER / piece.part)[piece.key]
        if piece.key not in used:
            stale[piece.part].append(f"{cell['method']} on {cell['problem']['name']}")
    for part, cells in stale.items():
        yield f"{part} is stale: no study has {len(cells)} of its cells with today's code, such as {cells[0]}."
    size = sum(path.stat().st_size for path in parts.FOLDER.rglob("*") if path.is_file())
    if size > MAX_BYTES:
        yield f"The record has {size:,} bytes; the limit is {MAX_BYTES:,}."


def rerun_sample(rows: list[Row], data_dir: Path | None, seed: int, seconds: float) -> RecordCheck | None:
    """Make some recorded runs again. Each method gets an equal share of the time."""
    rng = random.Random(seed)
    by_method = defaultdict(list)
    for row in {row.record_key: row for row in rows if row.recorded and row.stored_key}.values():
        with suppress(InputError):  # it needs an extra that is not installed
            row.cell.check_installed()
            by_method[row.cell.method].append(row)
    queues = rng.sample(list(by_method.values()), len(by_method))
    reruns = []
    for turn, queue in enumerate(queues):
        share = seconds / (len(queues) - turn)
        for row, recorded, chosen in _sample(rng, queue, share):
            seconds -= _cost(chosen)
            reruns.append(_rerun(row, recorded, [run.seed for run in chosen], data_dir))
    return agreement.check(reruns)


def _sample(
    rng: random.Random, rows: list[Row], seconds: float
) -> list[tuple[Row, list[RecordedRun], list[RecordedRun]]]:
    """Cells with their recorded runs and those to make again. If no cell fits the time, the quickest run of any."""
    candidates = [(row, _recorded(row)) for row in rng.sample(rows, min(_CANDIDATES, len(rows)))]
    sample = []
    for row, recorded in candidates:
        chosen = rng.sample(recorded, min(_RUNS, len(recorded)))
        if _cost(chosen) <= seconds:
            seconds -= _cost(chosen)
            sample.append((row, recorded, chosen))
    return sample or [min(((row, runs, runs[:1]) for row, runs in candidates), key=lambda cell: _cost(cell[2]))]


def _cost(runs: list[RecordedRun]) -> float:
    return _SETUP_SECONDS + sum(run.seconds for run in runs)


def _recorded(row: Row) -> list[RecordedRun]:
    return list({run.seed: run for piece in row.recorded for run in parts.read_cell(piece.part, piece.key)[1]}.values())


def _rerun(row: Row, recorded: list[RecordedRun], seeds: list[int], data_dir: Path | None) -> agreement.Rerun:
    cell = row.cell
    with threadpool_limits(1), redirect_stdout(io.StringIO()):
        fresh = [run for run, _ in job.each_run(asdict(cell), cell.case.arrays(data_dir), seeds)]
    return agreement.Rerun(cell.method, cell.case.identity, recorded, fresh)


def main() -> None:
    """The command."""
    parser = argparse.ArgumentParser(prog="make check-record", description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="chooses the sample")
    parser.add_argument("--seconds", type=float, default=_SECONDS, help="roughly what the sample may take")
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="sample the official instances in it too")
    arguments = parser.parse_args()
    try:
        rows = wanted_rows(arguments.data_dir)
        found = list(faults(rows))
        check = rerun_sample(rows, arguments.data_dir, arguments.seed, arguments.seconds)
    except InputError as error:
        sys.exit(f"error: {error}")
    if check is None:
        found.append("No recorded run could be made again.")
    else:
        print(f"{check.runs} recorded runs were made again, and {check.identical} ended with the very same value.")
        found += check.contradictions
    if found:
        sys.exit("\n".join(found))
    print("The record is up to date, and the sample bears it out.")


if __name__ == "__main__":
    main()
