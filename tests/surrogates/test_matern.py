import numpy as np
import pytest
from scipy.optimize import approx_fprime
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

from surrobench.surrogates.matern import Matern
from surrobench.surrogates.warps import Warps

ORDERED = np.zeros(3, bool)


def sample(n=25, seed=0):
    x = np.random.default_rng(seed).uniform(-0.5, 0.5, (n, 3))
    return x, np.column_stack([np.sin(5 * x[:, 0]) + x[:, 1], np.exp(6 * x[:, 2] + 3 * x[:, 0])])


def test_without_its_trends_it_is_scikit_learns():
    x, y = sample()
    model, new = Matern(x, y[:, :1], ORDERED, warp=False), sample(7, 1)[0]
    model.parameters[0, 3:] = -60, -60, -60, -60, np.log(1e-3)
    model._solve()
    kernel = kernels.Matern(np.exp(-model.parameters[0, :3] / 2), nu=2.5) + kernels.ConstantKernel(1.0)
    theirs = GaussianProcessRegressor(kernel, alpha=1e-3, optimizer=None).fit(x, model.warped(y[:, :1])[0])
    mean, covariance = theirs.predict(np.vstack([new, x[4]]), return_cov=True)
    covariance *= model._variances.item()
    assert model.predict(new)[0][0] == pytest.approx(mean[:-1])
    assert model.predict(new)[1][0] ** 2 == pytest.approx(covariance.diagonal()[:-1])
    of_differences = covariance.diagonal() + covariance[-1, -1] - 2 * covariance[-1]
    assert model.predict(new, against=4)[1][0] ** 2 == pytest.approx(of_differences[:-1])


def test_the_gradient_of_the_cost():
    model = Matern(*sample(), np.array([False, True, False]))
    at = np.random.default_rng(0).normal(-1, 1, (2, 8))
    numeric = approx_fprime(at.ravel(), lambda flat: model._cost(flat.reshape(2, 8))[0].sum(), 1e-6)
    assert model._cost(at)[1].ravel() == pytest.approx(numeric, abs=1e-3)


def test_it_finds_the_logarithm_and_the_idle_variable():
    (x, y), (new, truth) = sample(40), sample(30, 1)
    model = Matern(x, y, ORDERED)
    assert model._chosen[0] == 0 < model._chosen[1]
    assert model.parameters[0, 2] < model.parameters[0, 0] - 4
    assert np.median(np.abs(model.unwarped(model.predict(new)[0]) / truth - 1), axis=0) == pytest.approx(
        [0, 0], abs=0.03
    )


def test_the_order_of_choices_plays_no_part():
    x, y = sample()
    places = np.arange(len(x)) % 4
    predictions = []
    for codes in ([0.1, 0.2, 0.3, 0.4], [0.4, -0.3, 0.0, 0.2]):
        x[:, 1] = np.array(codes)[places]
        predictions.append(Matern(x[5:], y[5:] + places[5:, None], np.array([False, True, False])).predict(x[:5])[0])
    assert predictions[0] == pytest.approx(predictions[1])


def test_a_believed_point_changes_no_mean_and_is_certain():
    model, new = Matern(*sample(12), ORDERED), sample(5, 1)[0]
    mean, deviation = model.predict(new)
    model.believe(new[:1])
    assert model.predict(new)[0] == pytest.approx(mean, abs=1e-6)
    assert (model.predict(new)[1][:, 0] < 0.05 * deviation[:, 0]).all()


@pytest.mark.parametrize("warp", range(6))
def test_a_warp_rises_is_undone_and_knows_its_slope(warp):
    y = np.sort(sample()[1].T)
    warps = Warps(y, np.array([np.nan, 0.0]))
    assert (np.diff(warps.values[:, warp]) > 0).all()
    assert warps.undone(warps.values[:, warp], np.full(2, warp)) == pytest.approx(y)
    log_slopes = np.log((warps(y + 1e-8) - warps(y)) / 1e-8).sum(axis=2)
    jacobians = warps.log_jacobians
    assert log_slopes[:, warp] - log_slopes[:, 0] == pytest.approx(jacobians[:, warp] - jacobians[:, 0], abs=1e-3)
