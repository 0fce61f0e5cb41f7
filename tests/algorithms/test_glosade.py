"""GLoSADE's models and local search against their definitions and SciPy, and the whole on a known solution."""

import itertools

import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.special import softmax

import surrobench as sb
from surrobench.algorithms.glosade.compiled_scatter import scatter
from surrobench.algorithms.glosade.glosade import current_to_rand_1, glosade, rand_1_bin, repair, select
from surrobench.algorithms.glosade.local import fit_cubic, local_minimum
from surrobench.algorithms.glosade.screening import Screening
from surrobench.operators.archive import Archive


@pytest.mark.parametrize("spread", [1e-3, 0.3])
def test_regression_is_a_weighted_mean_that_never_underflows(spread):
    rng = np.random.default_rng(0)
    x, values, queries = rng.random((50, 4)), rng.normal(size=(50, 3)), rng.random((9, 4))
    weights = softmax(-np.log(2) * (cdist(queries, x) / spread) ** 2, axis=1)
    assert Screening(x, values, x[0]).regression(queries, spread, underflow=False) == pytest.approx(weights @ values)


def test_regression_gives_zero_where_the_plain_weights_underflow():
    queries = np.array([[0.5], [16.3], [16.5], [90.0]])
    weight = np.exp(-np.log(2) * (queries / 0.5) ** 2)
    models = Screening(np.zeros((1, 1)), np.full((1, 1), 7.0), origin=np.ones(1))
    assert list(models.regression(queries, 0.5, underflow=True)) == list(7 * (weight > 0)) == [7, 7, 0, 0]


@pytest.mark.parametrize(("dim", "neighbours", "copies"), [(2, 7, 1), (30, 100, 1), (5, 500, 1), (5, 21, 2)])
def test_uncertainty_is_that_of_a_plain_solve(dim, neighbours, copies):
    rng = np.random.default_rng(dim)
    x, queries = np.tile(rng.random((130, dim)), (copies, 1)), rng.random((6, dim))
    expected = []
    for query in queries:
        near = np.unique(x[cdist([query], x)[0].argsort()[:neighbours]], axis=0)
        half = np.ptp(near, axis=0) / 2
        phi = cdist([query / half], near / half)[0] ** 3
        expected.append(abs(phi @ np.linalg.solve(cdist(near / half, near / half) ** 3, phi)))
    assert Screening(x, x, x[0]).uncertainty(queries, neighbours) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("dim", "copies"), [(1, 1), (3, 2), (30, 1)])
def test_the_local_model_is_scipys(dim, copies):
    rng = np.random.default_rng(dim)
    x, queries = rng.uniform(-1, 1, (10 * dim, dim)), rng.uniform(-1, 1, (5, dim))
    values = np.column_stack([np.sin(3 * x).sum(axis=1), (x * x).sum(axis=1)])
    model = fit_cubic(np.tile(x, (copies, 1)), np.tile(values, (copies, 1)))
    ours = cdist(queries, model.centres.T) ** 3 @ model.weights.T + queries @ model.slopes.T + model.constants
    assert ours == pytest.approx(RBFInterpolator(x, values, kernel="cubic", degree=1)(queries), abs=1e-5)


@pytest.mark.parametrize("dim", [1, 2, 3, 4, 50])
@pytest.mark.parametrize("n", [1, 255, 256, 257, 700])
def test_the_scatter_matrix_is_the_plain_product(dim, n):
    rng = np.random.default_rng([dim, n])
    origin, points, weights = rng.normal(size=dim), rng.normal(size=(dim, n)), rng.normal(size=n)
    offsets = origin[:, None] - points
    assert scatter(origin, points, weights) == pytest.approx(np.tril((weights * offsets) @ offsets.T), abs=1e-10)


@pytest.mark.parametrize("seed", range(6))
def test_the_local_search_ends_where_slsqp_does(seed):
    rng = np.random.default_rng(seed)
    x = np.vstack([-np.ones(4), np.ones(4), rng.uniform(-1, 1, (80, 4))])
    centre = np.array([2.0, *rng.normal(size=3)])  # outside the box, so a bound may be active too
    values = np.column_stack([1e6 * ((x - centre) ** 2).sum(axis=1), (x[:, 1:] ** 2).sum(axis=1) - 0.5, x[:, 1] - 0.2])
    model = RBFInterpolator(x, values / [1e6, 1, 1], kernel="cubic", degree=1)
    rule = {"type": "ineq", "fun": lambda u: -model([u])[0, 1:]}
    expected = minimize(lambda u: model([u])[0, 0], np.zeros(4), bounds=[(-1, 1)] * 4, constraints=rule, tol=1e-10)
    end = local_minimum(x, values, rng.uniform(-1, 1, 4))
    assert end == pytest.approx(expected.x, abs=2e-3)
    assert (model([end])[0, 1:] < 0).all()


def test_without_a_feasible_point_the_local_search_finds_the_least_violation():
    x = np.random.default_rng(0).random((100, 3))
    x[:, 2] = 0.25
    values = np.column_stack([x[:, 0], 1 + ((x - 0.6) ** 2).sum(axis=1)])
    assert local_minimum(x[1:], values[1:], x[0]) == pytest.approx([0.6, 0.6, 0.25], abs=5e-3)


def test_trial_vectors_come_from_the_right_members():
    rng, parents = np.random.default_rng(0), np.eye(4)
    triples = list(itertools.permutations(parents[1:]))

    def rows(vectors):
        return set(map(tuple, np.round(vectors, 9)))

    assert rows(rand_1_bin(rng, parents, 0, 200, 0.8, 1.0)) == rows([a + 0.8 * (b - c) for a, b, c in triples])
    moves = [0.4 * (goal - parents[0] + b - c) for a, b, c in triples for goal in (a, parents[0])]
    assert rows(current_to_rand_1(rng, parents, 0, 400, 0.4)) == rows(parents[0] + moves)


def test_a_vector_is_reflected_or_clipped_as_a_whole():
    repaired = repair(np.random.default_rng(0), np.tile([-0.25, 0.5, 1.125, 3.0], (400, 1)))
    kinds, counts = np.unique(repaired, axis=0, return_counts=True)
    assert kinds.tolist() == [[0, 0.5, 1, 1], [0.25, 0.5, 0.875, 0]]
    assert counts.min() > 160


def test_selection_follows_the_feasibility_rule():
    # A point is its own (f, g), and fails if f is 9.
    holders = [(1, -1), (1, -2), (0, 1), (5, -1), (0, 2), (5, 1), (2, 2), (3, 3)]
    challengers = [(9, -1), (0, -1), (5, -2), (0, 0.5), (5, 1.5), (0, 3), (1, 2), (4, -1)]
    outcome = []

    def method(evaluate, rng):
        evaluate.handle_constraints()
        archive, members = Archive(evaluate), np.arange(8)
        archive.add(np.array(holders))
        outcome.append(select(archive, members, np.arange(8), np.array(challengers)))
        outcome.extend(map(tuple, archive.x[members]))
        evaluate(np.zeros(2))

    sb.minimize(lambda x: np.nan if x[0] == 9 else x[0], [(-9, 9)] * 2, method, 17, constraints=lambda x: x[1])
    assert outcome == [4, (1, -1), (0, -1), (5, -2), (5, -1), (5, 1.5), (5, 1), (2, 2), (4, -1)]


def test_a_linear_objective_on_a_ball():
    result = sb.minimize(np.sum, [(-5, 5)] * 4, glosade, 400, seed=1, constraints=lambda x: x @ x - 1)
    assert result.success
    assert result.fun == pytest.approx(-2, abs=1e-2)


@pytest.mark.parametrize("seed", range(5))
def test_the_local_phase_improves_more_often(seed):
    """The run is short, because once it has converged, rounding decides what counts as an improvement."""
    result = sb.minimize(np.sum, [(-5, 5)] * 4, glosade, 70, seed=seed, constraints=lambda x: x @ x - 1)
    assert result.figures["local_improvements"] > result.figures["global_improvements"] > 0
