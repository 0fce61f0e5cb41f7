"""Optimizing a problem file's simulator, so that the same command continues whatever has stopped it."""

import hashlib
import itertools
import math
import os
import signal
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from tqdm import tqdm

from surrobench.core.space import Design
from surrobench.driver.journal import Journal, successes
from surrobench.driver.minimize import minimize
from surrobench.driver.result import Result
from surrobench.problem_files.models import Models
from surrobench.problem_files.problem_file import Answer, ProblemFile
from surrobench.simulator.campaign import Campaign, say


def optimize(file: ProblemFile, out: Path | None) -> bool:
    """Run or continue, write the outputs and print the best design. Returns whether any evaluation succeeded."""
    with closing(Models(file)) as models:
        models.check()
        with closing(Campaign(file, out)) as campaign:
            simulate = _Simulations(campaign, models)
            _forget_a_false_start(campaign)
            if campaign.arguments["asynchronous"]:
                _complete_the_journal(campaign)
            latest: list[Result] = []
            try:
                with _stopping(models.stop), campaign.advising(), _progress(file, latest) as show:
                    result = minimize(file.problem(simulate), callback=show, **campaign.arguments)
            except KeyboardInterrupt:
                say("Stopped. Every finished evaluation is kept, and the same command continues.")
                if latest:
                    _report(campaign, latest[0], finished=False)
                raise
            _report(campaign, result, finished=True)
            return math.isfinite(result.fun)


def _report(campaign: Campaign, result: Result, *, finished: bool) -> None:
    from surrobench.simulator.outputs import write_outputs  # the first simulation need not wait for matplotlib

    print(write_outputs(campaign, result, finished=finished))


def _forget_a_false_start(campaign: Campaign) -> None:
    """A run whose simulator never worked must neither be replayed nor stand in the way of the corrected one.

    What a coarse model gave meanwhile stays in the ledger, which answers when the run asks for it again.
    """
    ledger = campaign.ledger
    if not successes(campaign.journal) or ledger.failed(False) or (ledger.foreign and not ledger.answered(False)):
        campaign.journal.unlink(missing_ok=True)
        ledger.forgive()


def _complete_the_journal(campaign: Campaign) -> None:
    """A kill may have come between the ledger's line and the journal's, and no replay asks for that design again."""
    file = campaign.file
    with campaign.advising(), closing(Journal(campaign.journal)) as journal:
        if journal.header.get("problem") != file.digest:
            return
        counts = Counter((file.space.design_at(x[0]), coarse) for (coarse, _), (x, _) in journal.entries.items())
        for (design, coarse), answers in campaign.ledger.replicates.items():
            for answer in [] if coarse else answers[counts[design, coarse] :]:
                journal.write(None, file.space.point(design)[None], file.values(answer))


class _Simulations:
    """Simulates each design once, in a numbered folder."""

    def __init__(self, campaign: Campaign, models: Models) -> None:
        self._campaign, self._models = campaign, models
        self._root = campaign.folder / "simulations"
        taken = [path.name for path in self._root.glob("*")]
        taken += [Path(answer.folder).name for answers in campaign.ledger.replicates.values() for answer in answers]
        self._numbers = itertools.count(1 + max((int(name) for name in taken if name.isdecimal()), default=0))
        self._turns: dict[tuple[Design, bool], threading.Lock] = {}
        self._failures = itertools.count()
        for coarse in filter(campaign.ledger.answered, (False, True)):
            models.trust(coarse)
        digest = hashlib.sha256()
        for path in models.sources:
            with path.open("rb") as source:
                digest.update(hashlib.file_digest(source, "sha256").digest())
        self._sources = digest.hexdigest()[:16]
        if campaign.ledger.sources not in (None, self._sources):
            say(
                f"note: the simulator's files have changed since the evaluations in {campaign.folder}, which are "
                "kept. To start afresh, name another folder with --out"
            )

    def __call__(self, design: Design, coarse: bool) -> Answer:
        if self._campaign.file.spec.noisy:
            return self._simulate(design, coarse)
        with self._turns.setdefault((design, coarse), threading.Lock()):  # two workers may hold the same design
            return self._campaign.known(design, coarse) or self._simulate(design, coarse)

    def _simulate(self, design: Design, coarse: bool) -> Answer:
        folder = self._root / f"{next(self._numbers):06d}"
        answer = self._models.simulate(design, coarse, folder)
        if folder.exists():
            answer = answer._replace(folder=str(folder.relative_to(self._campaign.folder)))
        # On a full disk the journal still has room for this evaluation, and it stops the next one.
        with suppress(OSError):
            self._campaign.ledger.add(design, coarse, answer, self._sources)
        if answer.failure and not next(self._failures):
            say(f"An evaluation failed {self._models.account(design, answer.failure, folder)}")
        return answer


@contextmanager
def _stopping(stop: threading.Event) -> Iterator[None]:
    """Let Ctrl-C and a polite kill end the running simulations, which are out of the terminal's reach."""

    interrupted = False

    def interrupt(number: int, frame: object) -> None:
        nonlocal interrupted
        if not interrupted:  # a second signal must not break into the tidying up
            interrupted = True
            raise KeyboardInterrupt

    def listen() -> None:
        # Handlers run in the main thread only, which a signal does not always wake while it waits for a worker.
        while heard := os.read(reading, 1)[0]:
            if heard in numbers:
                stop.set()

    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) is not signal.SIG_IGN]
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    wakeup = signal.set_wakeup_fd(writing)
    before = {number: signal.signal(number, interrupt) for number in numbers}
    try:
        yield
    except Exception:
        if stop.is_set():  # a stopped worker was quicker than the interrupt
            raise KeyboardInterrupt from None
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        signal.set_wakeup_fd(wakeup)
        os.write(writing, b"\0")
        listener.join()
        os.close(reading)
        os.close(writing)


@contextmanager
def _progress(file: ProblemFile, latest: list[Result]) -> Iterator[Callable[[Result], None]]:
    """A callback that shows the best value in the user's sign, and keeps the result so far in `latest`."""
    interval = 0.1 if sys.stderr.isatty() else 10  # a log needs few lines
    with tqdm(total=file.spec.budget, unit="eval", mininterval=interval, miniters=0) as bar:

        def show(result: Result) -> None:
            latest[:] = [result]
            notes = []
            if math.isfinite(result.fun):
                notes.append(
                    f"best {file.objective} {file.sign * result.fun:.6g}{' (infeasible)' if result.maxcv > 0 else ''}"
                )
            if result.nfail:
                notes.append(f"{result.nfail} failed")
            bar.set_postfix_str(", ".join(notes), refresh=False)
            bar.update(round(result.get("cost", result.nfev)) - bar.n)

        try:
            yield show
        finally:
            bar.leave = bool(latest)
