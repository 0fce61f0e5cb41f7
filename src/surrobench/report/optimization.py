"""The report on one optimization of a user's problem."""

import base64
import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from surrobench.report.figures import style
from surrobench.report.html import render
from surrobench.system.files import write_text

_PANELS, _FAILURES = 12, 20  # at most so many are shown
_BLUE, _ORANGE, _RED = "#0072b2", "#e69f00", "#d55e00"


class Quantity(NamedTuple):
    """A variable with its bounds, or an output with its limits."""

    name: str
    lower: Any
    upper: Any
    remark: str
    log: bool = False
    choices: list[Any] | None = None


@dataclass(frozen=True)
class Optimization:
    """A run, in the user's terms."""

    title: str
    objective: str
    maximize: bool
    variables: list[Quantity]
    constraints: list[Quantity]
    table: pd.DataFrame  # as in evaluations.csv
    best: dict[Any, Any] | None  # one of its rows
    finished: bool
    settings: dict[str, Any]
    estimate: tuple[float, float] | None = None  # of a noisy objective at the best design, with its standard error

    @property
    def fine(self) -> pd.DataFrame:
        """The rows that can give the result."""
        return self.table[~self.table["coarse"].astype(bool)] if "coarse" in self.table else self.table

    @property
    def headline(self) -> str:
        """The outcome in a sentence."""
        if not self.best:
            return "No evaluation has succeeded."
        where = f"evaluation {self.best['evaluation']}" if self.best["evaluation"] else "the earlier data"
        if self.best["status"] != "ok":
            return f"No feasible design was found. The least infeasible is from {where}."
        extreme = f"{'Highest' if self.maximize else 'Lowest'} {self.objective}{'' if self.finished else ' so far'}"
        if self.estimate:
            value, error = self.estimate
            estimate = f"about {value:.6g}" if math.isnan(error) else f"{value:.6g} ± {error:.2g} (one standard error)"
            return f"{extreme}, as estimated under the noise: {estimate}, at the design of {where}."
        return f"{extreme}: {self.best[self.objective]:.6g}, from {where}."

    @property
    def counts(self) -> str:
        """How the evaluations went."""
        new = self.table[self.table["evaluation"] > 0]
        counts = {
            "of the coarse model": len(self.table) - len(self.fine),
            "infeasible": (new["status"] == "infeasible").sum(),
            "failed": (new["status"] == "failed").sum(),
            "answered from an equal design": sum(note.startswith("repeats") for note in new["note"]),
        }
        details = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
        earlier = f", after {len(self.table) - len(new):,} earlier" if len(new) < len(self.table) else ""
        return f"{len(new):,} evaluation{'' if len(new) == 1 else 's'}{f' ({details})' if details else ''}{earlier}."


def write_optimization(run: Optimization, path: Path) -> None:
    """Write a self-contained page."""
    failed = run.table[(run.table["status"] == "failed") & (run.table["evaluation"] > 0)]
    figures = {draw.__name__: _picture(draw, run) for draw in (_convergence, _by_variable)} if run.best else {}
    context = {"failures": failed.head(_FAILURES).to_dict("records"), "more": len(failed) > _FAILURES}
    write_text(path, render("optimization.html", run=run, figures=figures, panels=_PANELS, **context))


def _picture(draw: Callable[[Optimization], Figure], run: Optimization) -> str:
    png = io.BytesIO()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(style.RC)
        draw(run).savefig(png, dpi=200, pil_kwargs={"compress_level": 3})
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"


def _scatter(axes: Axes, run: Optimization, column: str, choices: list[Any] | None = None) -> None:
    """The objective against a column, with failures along the lower edge."""
    assert run.best
    rows = run.fine
    place = choices.index if choices else float
    x, y = np.array([place(value) for value in rows[column]]), rows[run.objective].to_numpy(float).clip(-1e300, 1e300)
    style.value_scale(axes.yaxis, y, errors=False)
    axes.grid(axis="y")
    marks: dict[str, dict[str, Any]] = {
        "infeasible": {"label": "infeasible", "color": _ORANGE, "marker": "^", "mfc": "none", "mew": 0.6},
        "ok": {"label": "feasible" if run.constraints else "evaluation", "color": _BLUE, "marker": "o", "mew": 0},
    }
    for status, mark in marks.items():
        if (kept := (rows["status"] == status).to_numpy()).any():
            axes.plot(x[kept], y[kept], ls="", ms=3, alpha=0.7, clip_on=False, **mark)
    if (failed := np.isnan(y)).any():
        edge: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(x[failed], np.zeros(failed.sum()), "x", color=_RED, ms=3.5, mew=0.8, label="failed", **edge)
    star: dict[str, Any] = {"color": style.INK, "mec": "white", "mew": 0.4, "ms": 9, "clip_on": False, "zorder": 5}
    axes.plot(place(run.best[column]), run.best[run.objective], "*", label="best", **star)


def _convergence(run: Optimization) -> Figure:
    figure = Figure((style.PAGE, 2.9), layout="constrained")
    axes, rows = figure.add_subplot(), run.fine
    _scatter(axes, run, "evaluation")
    if rows["best_so_far"].notna().any():
        axes.step(rows["evaluation"], rows["best_so_far"], where="post", color=style.INK, lw=1, label="best so far")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.set(xlabel="evaluation", ylabel=style.shown(run.objective))
    figure.legend(loc="outside upper center", ncols=5)
    return figure


def _by_variable(run: Optimization) -> Figure:
    variables = run.variables[:_PANELS]
    across = len(variables) if len(variables) <= 4 else 3 if len(variables) in (5, 6, 9) else 4
    down = math.ceil(len(variables) / across)
    figure = Figure((style.PAGE, 1.9 * down), layout="constrained")
    for i, variable in enumerate(variables):
        axes = figure.add_subplot(down, across, i + 1)
        _scatter(axes, run, variable.name, variable.choices)
        if variable.choices:
            labels = [style.shown(str(choice), 0.7) for choice in variable.choices]
            axes.set_xticks(range(len(labels)), labels if len(labels) <= _PANELS else [], rotation=30, ha="right")
            axes.set_xlim(-0.5, len(labels) - 0.5)
        elif variable.log:
            style.log_scale(axes.xaxis, np.array([variable.lower, variable.upper]), 4)
        else:
            style.linear_scale(axes.xaxis, variable.lower, variable.upper, 6)
        axes.set(xlabel=style.shown(variable.name, 1.4), ylabel="" if i % across else style.shown(run.objective, 1.4))
        axes.tick_params(labelleft=not i % across)
    return figure
