"""`make lineage`: compare the parts whose code has changed with their last version, and bring the table up to date.

The command runs the code of the last commit that changed the table beside the new code. An edited part is

- `equal` if every probe gives the same points and values, bit for bit;
- `rounding` if, given the old run's points step by step, the new code asks for the same next point within 1e-6 of the
  box. It may stray twice as often as the old code does on an emulated older processor, and in a further 1% of the
  steps; two of three seeds must pass. Problems must agree within 1e-9, and solvers within 1e-6;
- `changed` if the maintainer says so.
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from surrobench.maintain.probes import probes, targets
from surrobench.maintain.side_by_side import Finding, Pair
from surrobench.study import lineage
from surrobench.study.bundled import ROOT
from surrobench.study.fingerprint import fingerprint
from surrobench.study.lineage import Identity, Line
from surrobench.system.errors import InputError, unknown
from surrobench.system.files import write_text
from surrobench.system.sources import SOURCES, module_path


def update(against: str | None, changed: dict[str, str], rounding: list[str], data_dir: Path | None) -> bool:
    """Print what each part gave, and write the table. Returns whether it now knows all of the present code.

    `changed` gives the cause for each part whose numbers are meant to differ. Until every part is settled nothing is
    written, so that the table always describes one commit.
    """
    lines, present = lineage.read_lines(), targets()
    edited = [part for part in present if part in lines and not lineage.is_compared(part, present[part])]
    for part in [*changed, *rounding]:
        if part not in edited:
            raise InputError(unknown("edited part", part, edited))
    updated = {part: lines.get(part) or _first_line(part, target) for part, target in present.items()}
    for part, cause in changed.items():
        earlier = [replace(lines[part].identity, ended_by=cause), *lines[part].earlier]
        updated[part] = replace(_first_line(part, present[part]), earlier=earlier)
    findings: dict[str, Finding] = {}
    if edited:
        with tempfile.TemporaryDirectory() as scratch:
            old = _check_out(against or _last_commit(), [lines[part] for part in edited], Path(scratch))
            pair, planned = Pair(old, SOURCES, Path(scratch)), probes(edited, data_dir)
            # A model is probed through its solvers, so one that has changed says nothing about it.
            kept = {
                part: [probe for probe in planned[part] if f"method/{probe.get('method')}" not in changed]
                for part in edited
                if part not in changed
            }
            findings = pair.compare(kept, rounding)
            methods = {part: planned[part][0] for part in edited if part.startswith("method/") and planned[part]}
            added = pair.added_options({probe["method"]: probe["options"] for probe in methods.values()})
        for part in edited:
            rounded = part in findings and findings[part].outcome == "rounding"
            options = added[methods[part]["method"]] if part in methods else {}
            updated[part] = _carried(updated[part], present[part], options, part not in changed, rounded)
    for part in present:
        if part in findings or part in changed or part not in lines:
            outcome = "changed" if part in changed else "new"
            found = f"{findings[part].outcome:9}{findings[part].detail}" if part in findings else outcome
            print(f"{part:32}{lines[part].code if part in lines else '':16} → {updated[part].code}  {found}")
    settled = all(finding.outcome in ("equal", "rounding") for finding in findings.values())
    if settled:
        write_text(lineage.FILE, lineage.as_text(updated))
    return settled


def _first_line(part: str, target: str) -> Line:
    return Line(part, target, fingerprint(target), Identity(target, fingerprint(target)))


def _carried(line: Line, target: str, added: dict[str, Any], kept: bool, rounded: bool) -> Line:
    """The line for the present code. Identities from before `added` options are stored without them."""

    def extended(identity: Identity) -> Identity:
        return replace(identity, added=identity.added | added)

    identity = extended(line.identity) if kept else line.identity
    earlier = list(map(extended, line.earlier))
    return Line(line.part, target, fingerprint(target), identity, line.rounded or rounded, earlier)


def _git(*words: str) -> str:
    done = subprocess.run(["git", "-C", str(ROOT), *words], capture_output=True, text=True)
    if done.returncode:
        raise InputError(f"git {words[0]}: {done.stderr.strip()}")
    return done.stdout.strip()


def _last_commit() -> str:
    return _git("log", "-1", "--format=%H", "--", str(lineage.FILE)) or "HEAD"


def _check_out(commit: str, lines: list[Line], scratch: Path) -> Path:
    """The sources of a commit, which must be those that the lines know."""
    _git("clone", "--quiet", "--shared", "--no-checkout", ".", str(scratch / "checkout"))
    _git("-C", str(scratch / "checkout"), "checkout", "--quiet", _git("rev-parse", "--verify", f"{commit}^{{commit}}"))
    old = scratch / "checkout/src"
    for line in lines:
        if not module_path(line.target.partition(":")[0], old) or fingerprint(line.target, old) != line.code:
            raise InputError(f"{commit} has other code for {line.part} than the table knows; name one with --against")
    return old


def main() -> None:
    """The command."""
    parser = argparse.ArgumentParser(prog="make lineage", description=__doc__)
    parser.add_argument("--against", metavar="COMMIT", help="default: the last commit that changed the table")
    parser.add_argument("--rounding", nargs="+", default=[], metavar="PART", help="these may round differently")
    parser.add_argument(
        "--changed",
        nargs=2,
        action="append",
        default=[],
        metavar=("PART", "CAUSE"),
        help="its numbers are meant to change; users whose runs are made again are shown this sentence",
    )
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="compare official instances too")
    arguments = parser.parse_args()
    try:
        settled = update(arguments.against, dict(arguments.changed), arguments.rounding, arguments.data_dir)
    except InputError as error:
        sys.exit(f"error: {error}")
    if not settled:
        sys.exit("Nothing was written. Mend each part that is not equal, or name it after --rounding or --changed.")


if __name__ == "__main__":
    main()
