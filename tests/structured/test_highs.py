"""The wrapper of HiGHS, on programmes that can be solved by hand."""

import numpy as np
import pytest
from scipy import optimize, sparse

from surrobench.structured.highs import Programme
from surrobench.system.errors import InputError


@pytest.mark.parametrize("form", [np.array, sparse.csc_array])
def test_changes_are_solved_with_their_duals(form):
    programme = Programme([-3, -2], form([[1, 1], [1, 3]]), high=[4, 9], upper=[3, np.inf])
    solved = programme.solve()
    assert (solved.status, solved.value, solved.bound, list(solved.x)) == ("optimal", -11, -11, [3, 1])
    assert (list(solved.duals), list(solved.reduced_costs)) == ([-2, 0], [-1, 0])
    programme.add_rows([0, 2], high=1)
    assert (programme.rows, programme.solve().value) == (3, -10)
    programme.set_integer(True)
    assert programme.solve(start=[0, 0]).value == -9
    programme.delete_rows([2])
    programme.set_limits(0)
    assert programme.solve().value == -13
    programme.set_bounds([0], 0, 0)
    programme.set_cost([0, -1])
    assert programme.solve().value == -3


@pytest.mark.parametrize("integer", [False, True])
def test_no_optimum(integer):
    infeasible = Programme([-1, -1], [[1, -1], [-1, 1]], low=1, integer=integer)
    unbounded = Programme([-1, -1], [[1, -1]], 0, 0, integer=integer)
    for programme, status in ((infeasible, "infeasible"), (unbounded, "unbounded")):
        solved = programme.solve()
        assert solved.status == status
        assert np.isnan(solved.value)
    if not integer:
        ray = unbounded.ray()
        assert ray[0] == ray[1] > 0


def test_each_solve_has_its_own_time_limit():
    rng = np.random.default_rng(0)
    a = rng.integers(100, size=(5, 40))
    half = a.sum(axis=1) // 2
    programme = Programme(rng.random(40), a, half, half, upper=1, integer=True)  # a market split: hours of branching
    assert [programme.solve(limit).status for limit in (0, 0.2)] == ["time limit"] * 2
    programme.set_integer(False)
    assert programme.solve(0.19).status == "optimal"


def test_scipy_may_have_used_highs_before():
    assert optimize.linprog([1], bounds=(2, 3)).fun == Programme([1], lower=2).solve().value


@pytest.mark.parametrize("entry", [np.nan, np.inf, 1e300])
def test_bad_numbers(entry):
    with pytest.raises(InputError, match=r"NaN|infinite"):
        Programme([1], [[entry]], 0, 1)


@pytest.mark.parametrize(
    ("matrix", "low", "upper"), [([[1e-10, 1e-10]], 1e-3, np.inf), ([[1, 1e-10]], 2, [1, np.inf])], ids=["all", "one"]
)
def test_a_feasible_problem_with_tiny_coefficients_is_not_called_infeasible(matrix, low, upper):
    with pytest.raises(ValueError, match="one of size 1e-10; rescale"):
        Programme([1, 1], matrix, low, upper=upper).solve()


def test_a_tiny_coefficient_is_refused_only_where_it_counts():
    assert Programme([-1, -1], [[1, 1e-10]], high=1, upper=[9, 5]).solve().value == pytest.approx(-6)
    with pytest.raises(ValueError, match="rescale"):
        Programme([-1, -1], [[1, 1e-10]], high=1, upper=[9, 1e12]).solve()
