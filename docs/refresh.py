"""Copy the workflow's scoreboard and headline figures into the README and the docs.

python docs/refresh.py [REPORTS]    # the folder that `make` wrote
"""

import re
import shutil
import sys
from pathlib import Path

from surrobench.report import scoreboard_text
from surrobench.report.scoreboard import Entry, scoreboard

DOCS = Path(__file__).parent
FIGURES = {
    "twins.png": "twins.png",
    "peers.png": "peers/full/figures/at-50-critical-difference.png",
}
PAGES = (DOCS.parent / "README.md", DOCS / "reproduction.md")
SCOREBOARD = re.compile(r"(<!-- begin scoreboard -->\n).*?(<!-- end -->)", re.DOTALL)


def scoreboard_table(reports: Path) -> str:
    """The rows of the papers that have a report at full scale."""
    lines = ["| Paper | Main conclusion | Published cells |", "|---|---|---|"]
    waiting = []
    for found in scoreboard(reports, DOCS.parent / "config", every_paper=True):
        entry = Entry(found.paper, [report for report in found.reports if report.scale == "full"])
        if entry.paper.studies and not entry.reports:
            waiting.append(entry.paper.name)
        elif entry.paper.studies:
            counts = ", ".join(scoreboard_text.cell_count(kind, n) for kind, n in entry.counts.items())
            if looks := scoreboard_text.indications(entry):
                counts = counts.replace("not judged", f"not judged ({looks})")
            outcome = scoreboard_text.conclusion(entry)[0]
            lines.append(f"| {entry.paper.name} | {outcome} | {counts or 'none'} |")
    if waiting:
        lines.append(f"\nNot in the record: {', '.join(waiting)}.")
    return "\n".join(lines) + "\n"


def main(reports: Path) -> None:
    table = scoreboard_table(reports)
    for page in PAGES:
        text = SCOREBOARD.sub(lambda block: f"{block[1]}{table}{block[2]}", page.read_text(encoding="utf-8"))
        page.write_text(text, encoding="utf-8")
    for name, figure in FIGURES.items():
        shutil.copy(reports / figure, DOCS / name)


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "reports"))
