"""Experiments done by hand: `ask` writes a sheet of designs, and `tell` reads it back with the outputs filled in."""

import csv
import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.space import Design
from surrobench.core.tables import as_text
from surrobench.driver.journal import successes
from surrobench.driver.optimizer import Optimizer
from surrobench.inputs.designs import Designs, read_designs
from surrobench.problem_files.problem_file import Answer, ProblemFile
from surrobench.simulator.campaign import Campaign, say
from surrobench.system.errors import InputError
from surrobench.system.files import write_text

SHEET = "next.csv"
_DIGITS = 4  # of each range: nobody sets a dial to twelve


def ask(file: ProblemFile, out: Path | None) -> None:
    """Print the designs that wait for a result, and see to it that the sheet has them."""
    with _opened(file, out) as bench:
        sheet, waiting = bench.campaign.folder / SHEET, bench.waiting()
        listed: set[Design] = set()
        if sheet.exists():
            try:
                table = read_designs(sheet, file.space, file.outputs)
            except InputError as error:
                raise InputError(f"{error}. Correct the sheet, or delete it to get a new one") from None
            for i, row in enumerate(table.x):
                design = tuple(row) if file.space.fault(row) else file.space.known_as(row)
                listed.add(design)
                filled = table.failed[i] or any(np.isfinite(column[i]) for column in table.outputs.values())
                if filled and not bench.campaign.known(design) and not (design in waiting and _open(table, i)):
                    raise table.error(i, "this result has not been told yet; run `surrobench tell` first")
        if not waiting:
            say(f"The budget of {file.spec.budget} is spent; raise it in {file.path} to go on.\n{bench.summary()}")
            return
        lines = [[*file.space.names, *file.outputs], *([*map(str, d), *[""] * len(file.outputs)] for d in waiting)]
        csv.writer(buffer := io.StringIO(), lineterminator="\n").writerows([map(as_text, line) for line in lines])
        text = buffer.getvalue()
        if not listed.issuperset(waiting):
            write_text(sheet, text if text.isascii() else "\ufeff" + text)  # Excel needs the mark
        print(text, end="")
        say(f"Fill in {', '.join(file.outputs)} in {sheet}, or write `failed`; then run `surrobench tell`.")


def tell(file: ProblemFile, out: Path | None, results: Path | None) -> None:
    """Take in the finished rows of `results`, by default of the sheet: all of them or, if one is wrong, none."""
    with _opened(file, out) as bench:
        path = results or bench.campaign.folder / SHEET
        if not results and not path.exists():
            raise InputError(f"there is no {path} yet; run `surrobench ask` first")
        waiting = bench.waiting()
        news = _news(bench.campaign, read_designs(path, file.space, file.outputs))
        if len(news) > len(waiting):
            raise InputError(
                f"{path} has {len(news)} new results, but {len(waiting)} designs wait for one. Nothing was taken in. "
                "Experiments that were not asked for can be the `warm_start` of a new run"
            )
        for design, answer in news.items():
            bench.campaign.ledger.add(design, False, answer)
        # Those that were done as asked go first, so that no changed design takes their place.
        bench.answer({design: waiting[design] for design in news if design in waiting})
        bench.answer({design: file.space.point(design) for design in news if design not in waiting})
        left = bench.waiting()
        print(f"Took in {len(news)} new result{'' if len(news) == 1 else 's'}.\n{bench.summary()}")
        if not left:
            print("The budget is spent.")
        elif left.keys() & waiting.keys():
            print(f"Still to do: {len(left)} of the designs asked for.")
        else:
            print("Run `surrobench ask` for what to try next.")


class _Bench:
    def __init__(self, campaign: Campaign, optimizer: Optimizer) -> None:
        self.campaign, self._optimizer = campaign, optimizer

    def waiting(self) -> dict[Design, Array]:
        """The designs to try, with their points. One that was tried before is answered without asking again."""
        space = self.campaign.file.space
        while True:
            asked = {
                space.known_as(space.row(space.design_at(point, _DIGITS))): point for point in self._optimizer.ask()
            }
            known = {design: point for design, point in asked.items() if self.campaign.known(design)}
            if not known:
                return asked
            self.answer(known)

    def answer(self, points: dict[Design, Array]) -> None:
        """Pass on what is known of these designs, each in place of its point."""
        if not points:
            return
        file = self.campaign.file
        x = [file.space.point(design) for design in points]
        f, g = zip(*(file.ranked(self.campaign.known(design) or Answer()) for design in points), strict=True)
        self._optimizer.tell(x, f, g)

    def summary(self) -> str:
        from surrobench.simulator.outputs import write_outputs  # it loads matplotlib

        return write_outputs(self.campaign, self._optimizer.result, finished=self._optimizer.done)


@contextmanager
def _opened(file: ProblemFile, out: Path | None) -> Iterator[_Bench]:
    with closing(Campaign(file, out)) as campaign, campaign.advising():
        if not campaign.ledger.answers and not successes(campaign.journal):
            campaign.journal.unlink(missing_ok=True)  # until something is told, the problem file may change freely
        with Optimizer(file.problem(lambda *_: Answer()), **campaign.arguments) as optimizer:
            yield _Bench(campaign, optimizer)


def _open(table: Designs, i: int) -> bool:
    """Whether a row still lacks an output."""
    return not table.failed[i] and any(np.isnan(column[i]) for column in table.outputs.values())


def _news(campaign: Campaign, table: Designs) -> dict[Design, Answer]:
    """The finished rows that have not been told before."""
    file = campaign.file
    for name in file.outputs:
        table.table.column(name)
    news: dict[Design, Answer] = {}
    for i, row in enumerate(table.x):
        outputs = tuple(float(table.outputs[name][i]) for name in file.outputs)
        if _open(table, i):
            if np.isfinite(outputs).any():
                say(f"note: {table.error(i, 'some outputs are missing, so this design still waits')}")
            continue
        if fault := file.space.fault(row):
            raise table.error(i, fault)
        design = file.space.known_as(row)
        answer = Answer(failure="failed") if table.failed[i] else Answer(outputs)
        before = campaign.known(design) or news.setdefault(design, answer)
        # A spreadsheet keeps 15 digits when it saves.
        if len(before.outputs) != len(answer.outputs) or not np.allclose(before.outputs, answer.outputs, 1e-13, 0):
            given = ", ".join(f"{value:.15g}" for value in before.outputs) or "failed"
            raise table.error(i, f"this design has another result already ({given}). Nothing was taken in")
    return news
