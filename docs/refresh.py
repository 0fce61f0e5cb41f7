"""Copy the workflow's scoreboard, verdicts and headline figures into the docs.

python docs/refresh.py [REPORTS]    # the folder that `make` wrote; studies that it lacks are left as they are
"""

import re
import shutil
import sys
from pathlib import Path

from surrobench.report import scoreboard_text
from surrobench.report.markdown import escape
from surrobench.report.scoreboard import Entry, scoreboard

DOCS = Path(__file__).parent
FIGURES = {
    "lsade.png": "lsade/full/figures/published.png",
    "twins.png": "twins.png",
    "peers.png": "peers/full/figures/at-50-critical-difference.png",
    "centre-bias.png": "centre-bias/full/figures/ambiguous-ratings.png",
}
BLOCK = re.compile(r"(<!-- begin (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def scoreboard_table(reports: Path) -> str:
    """The rows of the papers that have a report at full scale."""
    lines = ["| Paper | Published cells | Of these | Main conclusion |", "|---|--:|---|---|"]
    waiting = []
    for found in scoreboard(reports, DOCS.parent / "config", every_paper=True):
        entry = Entry(found.paper, [report for report in found.reports if report.scale == "full"])
        if entry.paper.studies and not entry.reports:
            waiting.append(escape(entry.paper.name))
        elif entry.paper.studies:
            counts = ", ".join(scoreboard_text.cell_count(kind, n) for kind, n in entry.counts.items())
            outcome = scoreboard_text.conclusion(entry)[0]
            lines.append(f"| {escape(entry.paper.name)} | {len(entry.cells):,} | {counts} | {outcome} |")
    if waiting:
        lines.append(f"\nNot in the record: {', '.join(waiting)}.")
    return "\n".join(lines) + "\n"


def main(reports: Path) -> None:
    def current(block: re.Match[str]) -> str:
        if block[2] == "scoreboard":
            return f"{block[1]}{scoreboard_table(reports)}{block[3]}"
        fragment = reports / block[2] / "reproduction.md"
        return f"{block[1]}{fragment.read_text(encoding='utf-8')}{block[3]}" if fragment.exists() else block[0]

    for page in DOCS.rglob("*.md"):
        page.write_text(BLOCK.sub(current, page.read_text(encoding="utf-8")), encoding="utf-8")
    for name, figure in FIGURES.items():
        if (reports / figure).exists():
            shutil.copy(reports / figure, DOCS / name)


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "reports"))
