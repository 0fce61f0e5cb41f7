import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import surrobench as sb
from surrobench.core.variables import as_variable

VARIABLES = {
    "height": [20, 200],
    "ribs": {"bounds": [0, 8], "integer": True},
    "pitch": {"bounds": [0, 1], "step": 0.1},
    "wall": {"values": [5, 1, 1.5, 2, 3], "log": True},
    "material": {"choices": ["steel", "brass"]},
    "rate": {"bounds": [1e-6, 1], "log": True},
    "fixed": [3, 3],
}
BEST = {"height": 80.0, "ribs": 4, "pitch": 0.3, "wall": 1.5, "material": "brass", "rate": 1e-3, "fixed": 3.0}


def cost(height, ribs, pitch, wall, material, rate, fixed):
    shape = (height / 80 - 1) ** 2 + (ribs - 4) ** 2 + (pitch - 0.3) ** 2 + (wall - 1.5) ** 2
    return shape + (material != "brass") + (np.log10(rate) + 3) ** 2


def test_the_function_gets_values_of_the_right_kinds_and_the_result_has_their_names():
    calls = []
    result = sb.minimize(lambda **design: calls.append(design) or cost(**design), VARIABLES, "random-search", 300, 0)
    assert {design["ribs"] for design in calls} == set(range(9))
    assert {type(design["ribs"]) for design in calls} == {int}
    assert {repr(design["pitch"]) for design in calls} == {f"{tenths / 10}" for tenths in range(11)}
    assert {repr(design["wall"]) for design in calls} == {"1", "1.5", "2", "3", "5"}
    assert 0.4 < np.mean([design["rate"] < 1e-3 for design in calls]) < 0.6
    assert result.history[list(VARIABLES)].to_dict("records") == calls
    assert cost(**result.design) == result.fun == sb.Problem(cost, VARIABLES)(result.x)


def test_a_problem_takes_designs_and_so_do_constraints_and_vectorized_functions():
    problem = sb.Problem(cost, VARIABLES, constraints=lambda ribs, wall, **_: ribs * wall - 5)
    assert problem(BEST) == 0
    assert problem([BEST, BEST | {"material": "steel"}]).tolist() == [0, 1]
    assert problem.evaluate(BEST).g.item() == 1
    one_by_one, at_once = (sb.minimize(cost, VARIABLES, "de", 60, 0, vectorized=flag) for flag in (False, True))
    assert at_once.history["f"].tolist() == pytest.approx(one_by_one.history["f"].tolist())


@pytest.mark.parametrize("form", ["list", "frame", "file"])
def test_earlier_designs_are_not_evaluated_again(form, tmp_path):
    variables = {"f": {"bounds": [1, 4], "integer": True}, "kind": {"choices": ["a,b", "=c", 7]}}
    first = sb.minimize(lambda f, kind: f, variables, budget=5, seed=0).history
    first.to_csv(tmp_path / "earlier.csv")
    start = {
        "list": {"x0": first[["f", "kind"]].to_dict("records"), "f0": first["f_"]},
        "frame": {"x0": first, "f0": first["f_"]},
        "file": {"x0": tmp_path / "earlier.csv"},
    }
    result = sb.minimize(lambda f, kind: f, variables, budget=50, seed=0, **start[form])
    assert result.nfev == 12 - 5
    assert not result.history.duplicated(["f", "kind"]).any()


def test_a_lattice_too_large_to_list_has_no_repeats():
    variables = {f"n{j}": {"bounds": [0, 9], "integer": True} for j in range(6)}

    def stubborn(evaluate, rng):
        while True:
            evaluate(np.tile(evaluate.lower, (7, 1)))

    designs = sb.minimize(lambda **n: 0.0, variables, stubborn, 60, 0).history[list(variables)]
    assert len(designs.drop_duplicates()) == 60
    assert designs.sum(axis=1).median() <= 3  # they are the neighbours


def test_a_method_sees_the_kinds():
    def look(evaluate, rng):
        assert (evaluate.levels.tolist(), np.flatnonzero(evaluate.unordered).tolist()) == ([0, 9, 11, 5, 2, 0], [4])
        evaluate(evaluate.upper)

    assert list(sb.minimize(cost, VARIABLES, look, 1).design.values()) == [200, 8, 1, 5, "brass", 1, 3]


@given(st.integers(-1000, 1000), st.integers(1, 50), st.integers(0, 40), st.integers(0, 3), st.floats(0, 1))
def test_a_step_is_the_decimal_that_one_would_write(start, step, steps, decimals, share):
    unit = 10**decimals
    variable = as_variable({"bounds": [start / unit, (start + step * steps) / unit], "step": step / unit})
    number = variable.numbers(np.array([share]))
    assert variable.levels == steps + 1
    assert variable.value(number.item()) in [(start + step * k) / unit for k in range(steps + 1)]
    assert variable.numbers(variable.shares(number)) == number


@given(st.lists(st.integers(1, 10**6), min_size=1, max_size=9, unique=True), st.booleans(), st.floats(0, 1))
def test_a_catalogue_keeps_its_order_and_its_ends(values, log, share):
    variable = as_variable({"values": values, "log": log})
    assert variable.numbers(np.array([0.0, 1.0])).tolist() == [min(values), max(values)]
    assert variable.numbers(variable.shares(np.array(values, float))).tolist() == values
    assert variable.numbers(np.array([share])) >= variable.numbers(np.array([share / 2]))


@pytest.mark.parametrize(
    ("variable", "cause"),
    [
        ([2, 1], "above the upper bound"),
        ([0, 1, 2], "a list as values"),
        (["steel", "brass"], "write choices"),
        ([0, math.inf], "finite"),
        ([False, True], "write choices"),
        (5, r"\[lower, upper\]"),
        ({"bound": [0, 1]}, "did you mean 'bounds'"),
        ({"bounds": [0, 1], "values": [1]}, "exactly one"),
        ({"bounds": [0, 1], "log": True}, "above 0"),
        ({"bounds": [0, 1], "log": "no"}, "true or false"),
        ({"bounds": [0, 1.5], "integer": True}, "whole bounds"),
        ({"bounds": [0, 1], "step": 0}, "step must"),
        ({"bounds": [0, 4], "step": 0.5, "integer": True}, "whole step"),
        ({"values": [1, 1.0]}, "listed twice"),
        ({"values": []}, "from 1 to"),
        ({"values": ["M4"]}, "write choices"),
        ({"choices": "ab"}, "a list of choices"),
        ({"choices": {"a", "b"}}, "a list of choices"),
        ({"choices": ["a"], "log": True}, "nor log"),
        ({"choices": range(10**9)}, "10,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_variable_is_named(variable, cause):
    with pytest.raises(ValueError, match=f"variable 'v': .*{cause}"):
        sb.minimize(lambda v: 0.0, {"v": variable})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ribs": 1.5}, "whole"),
        ({"pitch": 0.35}, "step"),
        ({"wall": 4}, "one of"),
        ({"material": "tin"}, "one of"),
        ({"rib": 1}, "'ribs'"),
    ],
)
def test_a_wrong_design_is_refused(change, cause):
    with pytest.raises(ValueError, match=f"x0: .*{cause}"):
        sb.minimize(cost, VARIABLES, x0=BEST | change)


def test_a_function_that_lacks_a_name_is_refused_before_it_is_called():
    with pytest.raises(ValueError, match="must take the variables 'a, b' by name"):
        sb.minimize(lambda x: 0.0, {"a": [0, 1], "b": [0, 1]})


def test_ask_and_tell_by_name_is_the_same_run(tmp_path):
    with sb.Optimizer(VARIABLES, budget=14, seed=0, workers=2, journal=tmp_path / "j") as optimizer:
        while not optimizer.done:
            designs = optimizer.ask()
            optimizer.tell(designs[-1], cost(**designs[-1]))
    pd.testing.assert_frame_equal(
        optimizer.result.history, sb.minimize(cost, VARIABLES, budget=14, seed=0, workers=2).history
    )
    with pytest.raises(ValueError, match="another run: it has variables"):
        sb.Optimizer(VARIABLES | {"material": {"choices": ["brass", "steel"]}}, journal=tmp_path / "j")
