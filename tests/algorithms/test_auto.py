import itertools
import shutil

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize, rosen
from scipy.stats import norm

import surrobench as sb
from surrobench.algorithms.auto.acquisition import Acquisition, log_improvement
from surrobench.algorithms.auto.history import History
from surrobench.algorithms.auto.steps import Quadratics, best_step
from surrobench.core.batch import Batch
from surrobench.core.domain import Domain
from surrobench.core.space import Space

pytestmark = pytest.mark.slow

SHIFT = np.array([1.3, -2.1, 0.4, 2.9, -0.7])
BOX = [(-5, 5)] * 5


def bowl(x):
    return np.sum((x - SHIFT) ** 2)


def test_it_is_the_default():
    assert sb.minimize(bowl, BOX, budget=60, seed=0).history.equals(sb.minimize(bowl, BOX, "auto", 60, 0).history)


@pytest.mark.parametrize("seed", range(3))
def test_a_rotated_ill_conditioned_quadratic_is_solved(seed):
    matrix = np.linalg.qr(np.random.default_rng(seed).standard_normal((5, 5)))[0] * np.logspace(0, 3, 5)
    result = sb.minimize(lambda x: np.sum(((x - SHIFT) @ matrix) ** 2), BOX, "auto", 150, seed)
    assert result.fun < 1e-10
    assert not result.figures["rugged"]


def test_a_rugged_function_is_smoothed():
    problem = sb.problem("cec2005_f10", 10, 101)
    results = [sb.minimize(problem, method="auto", budget=300, seed=seed) for seed in range(3)]
    assert all(result.figures["rugged"] for result in results)
    assert np.median([result.fun for result in results]) - problem.optimum < 30  # LSADE ends near 60


@pytest.mark.parametrize(("budget", "precision"), [(250, 1e-4), (350, 1e-5)])
def test_a_minimum_on_faces_of_the_box(budget, precision):
    """A medium run spends more on other basins, and so leaves less for the last digits."""
    result = sb.minimize(lambda x: np.sum(np.cosh(x - 3 * SHIFT)), BOX, "auto", budget, 0)
    assert result.x == pytest.approx(np.clip(3 * SHIFT, -5, 5), abs=precision)


def test_units_do_not_matter():
    """Powers of two change no rounding, so the runs are the same to the last bit."""

    def run(x_unit, f_unit, g_unit):
        def g(x):
            return g_unit * np.array([np.sum(x / x_unit), np.sum((x / x_unit) ** 2) - 9])

        bounds = np.array(BOX) * x_unit[:, None]
        result = sb.minimize(lambda x: f_unit * np.sqrt(1 + bowl(x / x_unit)), bounds, "auto", 90, 0, constraints=g)
        return result.history.filter(regex="^x").to_numpy() / x_unit

    scaled = run(2.0 ** np.array([-20, 0, 20, 3, 9]), 2.0**-40, 2.0 ** np.array([30, -30]))
    assert scaled == pytest.approx(run(np.ones(5), 1, 1), abs=1e-9)


def test_inequalities_and_an_equality():
    limits = [NonlinearConstraint(lambda x: x @ x, 4, 4), NonlinearConstraint(lambda x: x[3] - x[0] ** 2, -np.inf, 0.2)]
    result = sb.minimize(bowl, BOX, "auto", 200, 0, constraints=limits)
    assert result.success
    assert result.fun == pytest.approx(minimize(bowl, SHIFT, method="SLSQP", constraints=limits).fun, abs=1e-3)


def test_noise_is_averaged_out():
    def error(seed):
        noise = np.random.default_rng(seed)
        history = sb.minimize(lambda x: bowl(x) + 5 * noise.standard_normal(), BOX, "auto", 400, seed).history
        return bowl(history.filter(regex="^x").to_numpy()[250:300].mean(axis=0))

    assert np.median([error(seed) for seed in range(3)]) < 1


def test_a_coarse_model_helps_if_it_is_good_and_is_survived_if_not():
    def fine(x):
        z = x - SHIFT
        return np.sum(z**2 + 3 * (1 - np.cos(3 * z)))

    def median(**more):
        return np.median([sb.minimize(fine, BOX, "auto", 50, seed, **more).fun for seed in range(3)])

    assert median(coarse=lambda x: fine(x + 0.1) + 7, coarse_cost=0.05) < 0.01 * median()
    assert sb.minimize(bowl, BOX, "auto", 100, 0, coarse=lambda x: -bowl(x)).fun < 1e-6
    assert sb.minimize(bowl, BOX, "auto", 100, 0, coarse=lambda x: np.nan).fun < 1e-6


def unit_bowl(seed, dim=4):
    centre = np.random.default_rng(100 + seed).uniform(0.2, 0.8, dim)
    return lambda x: float(np.linspace(1, 4, dim) @ np.abs(x - centre) ** 2.5)


def test_twenty_evaluations_go_far():
    errors = [sb.minimize(unit_bowl(seed, 3), [(0, 1)] * 3, budget=20, seed=seed).fun for seed in range(5)]
    assert np.median(errors) < 1e-3  # random search reaches 0.05


@pytest.mark.parametrize("budget", [60, 150])
def test_stray_huge_values_do_no_harm(budget):
    f, chance = unit_bowl(0), np.random.default_rng(0)
    assert sb.minimize(lambda x: 1e6 if chance.random() < 0.1 else f(x), [(0, 1)] * 4, budget=budget, seed=0).fun < 1e-4


def test_a_steep_function_has_no_strays_but_a_lone_huge_value_is_one():
    history, x = History(1), np.linspace(0, 1, 12)[:, None]
    history.add(Batch(x, 10.0 ** np.arange(12), np.empty((12, 0))))
    assert len(history) == 12
    assert history.add(Batch(x[:1] + 0.5, np.array([1e15]), np.empty((1, 0)))).item() == np.inf
    history.add(Batch(x[:1] + 0.4, np.array([1.5e12]), np.empty((1, 0))))
    history.add(Batch(x[:1] + 0.3, np.array([5e13]), np.empty((1, 0))))
    assert len(history) == 15


def test_a_plateau_is_left():
    results = [
        sb.minimize(lambda x, seed=seed: min(unit_bowl(seed)(x), 0.1), [(0, 1)] * 4, budget=70, seed=seed)
        for seed in range(4)
    ]
    assert np.median([result.fun for result in results]) < 1e-3


def test_it_learns_where_the_function_fails():
    """Three quarters of the box fail, and the optimum lies near their edge."""
    result = sb.minimize(
        lambda x: np.nan if x[:2].max() > 0.5 else np.sum((x - 0.4) ** 2), [(0, 1)] * 3, budget=60, seed=0
    )
    assert result.fun < 1e-6
    assert result.nfail < 20


@pytest.mark.parametrize("seed", range(3))
def test_the_best_of_a_constrained_catalogue_is_found(seed):
    """Against brute force, with an eighth of the designs."""
    moduli = {"wood": (11, 1.0), "steel": (210, 9.0), "aluminium": (70, 4.5), "brass": (100, 14.0)}
    widths, heights = [10, 12, 16, 20, 25, 32, 40, 50], range(10, 65, 5)

    def cost(material, width, height):
        return moduli[material][1] * width * height

    def sag(material, width, height):
        return 4e7 / (moduli[material][0] * width * height**3) - 1

    variables = {
        "material": {"choices": list(moduli)},
        "width": {"values": widths},
        "height": {"bounds": [10, 60], "step": 5},
    }
    best = min(cost(*design) for design in itertools.product(moduli, widths, heights) if sag(*design) <= 0)
    assert sb.minimize(cost, variables, budget=44, seed=seed, constraints=sag).fun == best


def test_the_optimum_of_a_mixture_is_scipys():
    def blend(x):
        return np.sum(np.arange(1, 6) * (x - [0.7, 0.5, 0.2, 0.1, 0.1]) ** 2) + np.prod(x[:3])

    total = LinearConstraint(np.ones(5), 1, 1)
    best = minimize(blend, np.full(5, 0.2), bounds=[(0, 1)] * 5, constraints=total, tol=1e-12).fun
    assert sb.minimize(blend, [(0, 1)] * 5, budget=40, seed=0, require=total).fun == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(("workers", "budget"), [(2, 20), (16, 320), (70, 140)])
def test_every_round_after_the_first_fills_the_workers(workers, budget):
    sizes, f = [], unit_bowl(0)
    with sb.Optimizer([(0, 1)] * 4, budget=budget, seed=0, workers=workers) as optimizer:
        while not optimizer.done:
            x = optimizer.ask()
            sizes.append(len(np.unique(x, axis=0)))
            optimizer.tell(x, list(map(f, x)))
    assert set(sizes[1:]) == {workers}


def test_a_raised_budget_goes_on_well_and_is_itself_resumed(tmp_path):
    def run(name, budget, **more):
        return sb.minimize(rosen, [(-2, 2)] * 3, budget=budget, seed=0, journal=tmp_path / name, **more)

    first = run("a", 50)
    shutil.copy(tmp_path / "a", tmp_path / "b")
    whole = run("a", 200)
    assert not whole.figures["rugged"]
    assert whole.fun < 1e-4 * first.fun
    run("b", 200, callback=lambda result: result.nfev == 70)
    assert run("b", 200).history.equals(whole.history)


def test_a_new_optimizer_for_each_round_still_optimizes():
    f, x = unit_bowl(0, 3), np.empty((0, 3))
    while len(x) < 30:
        with sb.Optimizer([(0, 1)] * 3, budget=1000, seed=0, x0=x, f0=list(map(f, x))) as optimizer:
            x = np.vstack([x, optimizer.ask()[:4]])
    assert min(map(f, x)) < 1e-3


@pytest.mark.parametrize("z", [-1e6, -300, -20, -2, 0, 1.5, 5.9, 40])
def test_the_logarithm_of_the_expected_improvement(z):
    if z < -30:  # the leading term of Mills's ratio
        expected = norm.logpdf(z) - 2 * np.log(-z)
    else:
        expected = np.log(quad(lambda y: (z - y) * norm.pdf(y), min(z, 0) - 12, min(z, 12), epsabs=0)[0])
    assert log_improvement(np.array([float(z)]))[0] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "start, end",
    [([0.3, 0.3], [0.5, 0.6]), ([0.3, 0.2], [0.5, 0.6]), ([0.3, 0.1], [0.3, 0.1]), ([0.7, 0.3], [0.7, 0.3])],
)
def test_a_climb_finds_the_best_of_its_box_and_leaves_a_start_outside_it_alone(start, end):
    def predict(points):
        return np.sum((points - [0.5, 0.9]) ** 2, axis=1)[None], np.ones((1, len(points)))

    box, domain = (np.full(2, 0.2), np.full(2, 0.6)), Domain(Space.of_box(np.tile([0.0, 1.0], (2, 1))), [])
    found = Acquisition(predict, None, greedy=True).climbed(np.array(start), np.arange(2), box, domain)
    assert found == pytest.approx(end, abs=1e-6)


def test_batches_still_converge():
    assert sb.minimize(lambda x: np.sum(np.cosh(x - SHIFT)), BOX, "auto", 400, 0, workers=4).fun < 5 + 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_a_step_is_as_good_as_scipys_on_a_convex_model(seed):
    rng = np.random.default_rng(seed)
    x, outputs = rng.random(4), 1 + seed % 3
    h = np.array([np.diag(rng.uniform(0.1, 3, 4)) for _ in range(outputs)])
    models = Quadratics(x, np.eye(4), np.full(outputs, -0.05), rng.standard_normal((outputs, 4)), h)
    z = best_step(models, 0.4, np.zeros(outputs - 1), np.ones(outputs - 1)).z
    limits = NonlinearConstraint(lambda z: np.append((models.c + models.change(z))[1:], z @ z - 0.16), -np.inf, 0)
    best = minimize(lambda z: models.change(z)[0], 0 * x, bounds=np.column_stack([-x, 1 - x]), constraints=limits)
    assert (limits.fun(z) < 1e-6).all()
    assert (np.abs(x + z - 0.5) < 0.5 + 1e-8).all()
    assert models.change(z)[0] < 0.95 * best.fun
