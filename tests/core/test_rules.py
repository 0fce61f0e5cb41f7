import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, NonlinearConstraint

import surrobench as sb
from surrobench.core.expression import Comparison

ARITHMETIC = st.recursive(
    st.sampled_from(["a", "b", "2", "0.5", "1e-1"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("{} - {} / 4".format, inner, inner)
        | st.builds("-abs({}) ** 2".format, inner)
        | st.builds("max({}, {}, 1)".format, inner, inner)
    ),
    max_leaves=8,
)


def total(x):
    return float(np.sum(x))


def points(budget=30, dim=4, method="auto", **more):
    calls = []
    sb.minimize(lambda x: calls.append(x) or total((x - 0.6) ** 2), [(0, 1)] * dim, method, budget, 0, **more)
    assert len(calls) == budget
    return np.array(calls)


@given(ARITHMETIC, ARITHMETIC)
def test_arithmetic_is_pythons(left, right):
    difference = Comparison(f"a + {left} <= {right}", ["a", "b"])(lambda j: np.array([[1.25], [-3.0]][j]))[0]
    assert difference.item() == pytest.approx(eval(f"(a + {left}) - ({right})", {"a": 1.25, "b": -3.0}))


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("__import__('os').system('true') <= x0", "unknown variable"),
        ("x0.real <= 1", "may hold only"),
        ("x0 + x9 <= 1", "unknown variable 'x9'"),
        ("0 <= x0 <= 1", "two rules"),
        ("x0 + x1", "exactly one of"),
        ("x0 = 1", "write =="),
        ("x0^2 <= 1", r"write \*\*"),
        ("x0 < 1 and x1 < 1", "a rule for each"),
        ("sqr(x0) <= 1", "did you mean 'sqrt'"),
        ("sqrt(x0, x1) <= 1", "one argument"),
        ("1 <= 2", "no variable"),
        ("(" * 3000 + "x0" + ")" * 3000 + " <= 1", "arithmetic|nested"),
        ("-" * 9000 + "x0 <= 1", "nested"),
        ("x0 + " * 3000 + "1 <= 1", "10,000 characters"),
        ("x0 >= 9 ** 9 ** 9", "no design was found"),
        (["x0 + x1 >= 1.5", "x0 + x1 <= 1.4"], "no design was found"),
        ("x0 ** 2 + x1 ** 2 == 3", "no design was found"),
        (lambda x: False, "no design was found"),
        (lambda x: None, "returned None"),
        (3, "must list"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_wrong_rule_is_an_error_before_any_evaluation(rule, cause):
    with pytest.raises(ValueError, match=cause):
        sb.minimize(pytest.fail, [(0, 1)] * 2, require=rule)


def test_names_that_python_would_not_take():
    variables = {"lambda": [0, 1], "µ": [0, 1], "min": [0, 1], "e1": [0, 1]}
    result = sb.minimize(lambda **v: 0.0, variables, "random-search", 20, 0, require="min(lambda, µ) ≥ min + 1e-1 * e1")
    table = result.history
    assert (table[["lambda", "µ"]].min(axis=1) >= table["min"] + 0.1 * table["e1"]).all()


@pytest.mark.parametrize("method", ["auto", "lsade"])
@pytest.mark.parametrize(
    "rule",
    [
        "x0 + x1 + x2 + x3 <= 0.39",
        lambda x: x.sum() <= 0.39,
        lambda x: [x.sum() - 0.39, -1],
        NonlinearConstraint(np.sum, -np.inf, 0.39),
    ],
    ids=["text", "truth", "numbers", "scipy"],
)
def test_a_thousandth_of_the_box(rule, method):
    x = points(20, method=method, require=[rule])
    assert x.sum(axis=1).max() <= 0.39
    assert len(np.unique(x, axis=0)) == len(x)


def test_a_region_that_no_random_point_would_hit():
    x = points(dim=12, require=[f"x{j} <= x{j + 1} - 0.08" for j in range(11)])
    assert np.diff(x).min() >= 0.08 - 1e-15


def test_a_curved_equality_and_an_inequality():
    x = points(dim=3, require=["x0**2 + x1**2 + x2**2 == 0.5", "x0 >= 2 * x1"])
    assert (x**2).sum(axis=1) == pytest.approx(0.5, abs=1e-9)
    assert (x[:, 0] >= 2 * x[:, 1]).all()
    assert (x.sum(axis=1)).max() == pytest.approx(np.sqrt(0.5 * 2.8), abs=1e-3)  # along (1.2, 0.6, 1)


@pytest.mark.parametrize(
    ("sign", "holds"), [("<=", int.__le__), ("<", int.__lt__), ("==", int.__eq__), ("!=", int.__ne__)]
)
def test_steps_add_up_as_on_paper(sign, holds):
    variables = dict.fromkeys("ab", {"bounds": [0, 0.5], "step": 0.1})  # noqa: RUF024
    table = sb.minimize(lambda a, b: a, variables, "random-search", 99, 0, require=f"a + b {sign} 0.3").history
    expected = [(a / 10, b / 10) for a, b in itertools.product(range(6), repeat=2) if holds(a + b, 3)]
    assert sorted(zip(table["a"], table["b"], strict=True)) == expected


def test_integers_with_a_fixed_sum_on_a_lattice_too_large_to_list():
    variables = {f"n{j}": {"bounds": [0, 30], "integer": True} for j in range(8)}
    table = sb.minimize(lambda **n: n["n0"], variables, "de", 40, 0, require=" + ".join(variables) + " == 20").history
    assert (table[list(variables)].sum(axis=1) == 20).all()
    assert len(table[list(variables)].drop_duplicates()) == 40


def test_keep_feasible_holds_for_the_rows_that_have_it():
    limits = LinearConstraint([[1, 1, 1, 1], [1, -1, 0, 0]], -np.inf, [1, 0], keep_feasible=[True, False])
    x = points(method="random-search", constraints=limits, x0=[1, 1, 1, 1])
    assert x.sum(axis=1).max() <= 1
    assert (x[:, 0] > x[:, 1]).any()


def test_data_outside_the_rules_never_become_the_result():
    with pytest.warns(UserWarning, match="1 of the points x0"):
        result = sb.minimize(total, [(0, 1)] * 2, budget=5, require="x0 >= 0.5", x0=[[0, 0], [1, 1]], f0=[0, 2])
    assert result.x[0] >= 0.5
    with (
        sb.Optimizer([(0, 1)] * 2, require="x0 >= 0.5") as optimizer,
        pytest.raises(ValueError, match="breaks the rule"),
    ):
        optimizer.tell([0, 0], 0.0)


def test_a_rule_need_not_pickle():
    with ProcessPoolExecutor(1) as executor:
        assert sb.minimize(total, [(0, 1)] * 2, budget=6, require=lambda x: x[0] > 0.5, executor=executor).x[0] > 0.5
