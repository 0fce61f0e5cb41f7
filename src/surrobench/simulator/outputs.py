"""A run's evaluations, best design and report, in the user's names, units and sign."""

import json
from typing import Any

import numpy as np
import pandas as pd

from surrobench.algorithms import caveats
from surrobench.core.order import Standing
from surrobench.core.space import Design
from surrobench.core.tables import write_csv
from surrobench.core.variables import Choice, Variable
from surrobench.driver.noise import SEEMS_NOISY
from surrobench.driver.result import USED_UP, Result
from surrobench.problem_files.problem_file import Answer, ProblemFile
from surrobench.problem_files.schema import Limits
from surrobench.report.optimization import Optimization, Quantity, write_optimization
from surrobench.simulator.campaign import EVALUATIONS, Campaign
from surrobench.system.errors import shown
from surrobench.system.files import write_text

FORMAT = 1


def write_outputs(campaign: Campaign, result: Result, *, finished: bool) -> str:
    """Write evaluations.csv, best.json and report.html, and return the summary for the terminal."""
    file, folder = campaign.file, campaign.folder
    table, at = _evaluations(campaign, result.history)
    estimate = None
    if file.spec.noisy and at is not None:
        at = int(
            np.flatnonzero(
                (result.history.filter(regex=r"^x\d+$") == result.x).all(axis=1) & result.history["f"].notna()
            )[-1]
        )
        estimate = file.sign * result.fun, result.fun_error
    write_csv(table, folder / EVALUATIONS)
    best = None if at is None else table.iloc[[at]].to_dict("records")[0]
    stored = best and {
        "evaluation": best["evaluation"],
        "feasible": best["status"] == "ok",
        "design": {name: best[name] for name in file.space.names},
        "outputs": {name: best[name] for name in file.outputs},
    }
    if stored and estimate:
        stored["estimate"] = {"value": estimate[0], "error": None if np.isnan(estimate[1]) else estimate[1]}
    nothing = {"evaluation": None, "feasible": False, "design": None, "outputs": None}
    content = {"format": FORMAT, "finished": finished, **(stored or nothing)}
    write_text(folder / "best.json", json.dumps(content, indent=2, ensure_ascii=False) + "\n")

    spec = file.spec
    variables = [_quantity(*each) for each in zip(file.space.names, file.space.variables, strict=True)]
    limits = [Quantity(name, c.min, c.max, _requirement(c, spec.tolerance)) for name, c in spec.constraints.items()]
    settings = {"Method": spec.method, "Budget": spec.budget, "Seed": spec.seed, "Workers": spec.workers}
    if sentences := caveats(spec.method):
        settings["Caution"] = " ".join(sentences)
    run = Optimization(
        file.path.name, file.objective, file.sign < 0, variables, limits, table, best, finished, settings, estimate
    )
    write_optimization(run, folder / "report.html")

    lines = [run.headline]
    if best:
        names = [*file.space.names, *file.outputs]
        width, notes = max(map(len, names)), {limit.name: f"  ({limit.remark})" for limit in limits}
        lines += [f"  {name:<{width}} = {shown(best[name])}{notes.get(name, '')}" for name in names]
    lines += [sentence for sentence in (USED_UP, SEEMS_NOISY) if sentence in result.message]
    return "\n".join([*lines, run.counts, f"In {folder}: {EVALUATIONS}, best.json, report.html"])


def _quantity(name: str, variable: Variable) -> Quantity:
    choices = variable.choices if isinstance(variable, Choice) else None
    return Quantity(name, variable.lower, variable.upper, variable.remark, variable.log, choices)


def _requirement(limits: Limits, tolerance: float) -> str:
    if limits.equals is not None:
        return f"equal to {limits.equals:.10g} within {tolerance:g}"
    sides = {"at least": limits.min, "at most": limits.max}
    return ", ".join(f"{words} {limit:.10g}" for words, limit in sides.items() if limit is not None)


def _evaluations(campaign: Campaign, history: pd.DataFrame) -> tuple[pd.DataFrame, int | None]:
    """A row for each of the history's, and the position of the best."""
    file, rows = campaign.file, []
    points = history[[f"x{j}" for j in range(len(file.space.names))]].to_numpy()
    seen: dict[Any, int] = {}
    best, least = None, Standing(np.inf, np.inf)
    for i, (point, told) in enumerate(zip(points, history.to_dict("records"), strict=True)):
        design, coarse, number = file.space.design_at(point), told.get("coarse", False), told["evaluation"]
        answer = _replicate(campaign, (design, coarse), told)
        rank = Standing(told.get("violation", 0.0), told["f"])
        if answer.outputs and not coarse and (best is None or rank < least):
            best, least = i, rank
        first = number if file.spec.noisy else seen.setdefault((design, coarse), number)
        note = "earlier data" if not number else f"repeats evaluation {first}" if first != number else answer.failure
        rows.append(
            [
                number,
                *design,
                *(answer.outputs or [np.nan] * len(file.outputs)),
                "failed" if not answer.outputs else "infeasible" if rank.violation else "ok",
                np.nan if least.violation else file.sign * least.f,
                coarse,
                answer.folder,
                note,
            ]
        )
    ours = ["status", "best_so_far", "coarse", "folder", "note"]
    table = pd.DataFrame(rows, columns=["evaluation", *file.space.names, *file.outputs, *ours])
    return table if file.spec.coarse else table.drop(columns="coarse"), best


def _replicate(campaign: Campaign, key: tuple[Design, bool], told: dict[Any, Any]) -> Answer:
    """Among a design's answers, the one that the journal has."""
    for answer in campaign.ledger.replicates.get(key, []):
        if np.array_equal(campaign.file.ranked(answer)[0], told["f"], equal_nan=True):
            return answer
    return campaign.known(*key) or _recovered(campaign.file, told)


def _recovered(file: ProblemFile, told: dict[Any, Any]) -> Answer:
    """The outputs from the journal's values, for an evaluation that a full disk kept out of the ledger."""
    if np.isnan(told["f"]):
        return Answer(failure="failed")
    outputs, g = {}, (value for name, value in told.items() if name[0] == "g")
    for name, limits in file.spec.constraints.items():
        if limits.min is not None:
            outputs[name] = limits.min - next(g)
        if limits.max is not None:
            outputs[name] = limits.max + next(g)
    for name, limits in file.spec.constraints.items():
        if limits.equals is not None:
            outputs[name] = limits.equals + file.spec.tolerance + next(g)
    outputs[file.objective] = file.sign * told["f"]
    return Answer(tuple(outputs[name] for name in file.outputs))
