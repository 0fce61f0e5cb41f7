import numpy as np
import pytest

import surrobench as sb
from surrobench.core.batch import Batch
from surrobench.surrogates.belief import believed_best


def bowl(x):
    return float(np.sum((x - [0.3, 0.6]) ** 2) * 4)


def with_noise(seed):
    noise = np.random.default_rng(seed)
    return lambda x: bowl(x) + 0.1 * noise.standard_normal()


@pytest.mark.parametrize("method", ["auto", "random-search"])
def test_the_estimate_is_unbiased_and_its_error_is_of_the_right_size(method):
    results = [sb.minimize(with_noise(seed), [(0, 1)] * 2, method, 40, seed, noisy=True) for seed in range(10)]
    scores = np.array([(result.fun - bowl(result.x)) / result.fun_error for result in results])
    assert abs(scores.mean()) < 1
    assert 0.4 < np.sqrt(np.mean(scores**2)) < 1.8
    luckiest = [result.history.loc[result.history["f"].idxmin(), ["x0", "x1"]].to_numpy(float) for result in results]
    assert np.mean([bowl(result.x) for result in results]) < np.mean(list(map(bowl, luckiest)))
    assert "estimate" in results[0].message


def test_designs_are_repeated_until_the_best_is_known():
    noise, means = np.random.default_rng(0), {"a": 1.0, "b": 0.0, "c": 0.6}
    result = sb.minimize(
        lambda v: means[v] + 0.5 * noise.standard_normal(),
        {"v": {"choices": list(means)}},
        budget=40,
        seed=0,
        noisy=True,
    )
    own = result.history.loc[result.history["v"] == "b", "f"]
    assert (result.nfev, result.design) == (40, {"v": "b"})
    assert result.fun == pytest.approx(own.mean(), abs=0.05)
    assert result.fun_error == pytest.approx(own.sem(), rel=0.35)


def test_a_long_run_and_a_very_short_one():
    result = sb.minimize(with_noise(0), [(0, 1)] * 2, budget=320, seed=0, noisy=True)
    assert bowl(result.x) < 0.01
    assert result.fun == pytest.approx(bowl(result.x), abs=0.03)
    assert np.isnan(sb.minimize(with_noise(0), [(0, 1)] * 2, budget=2, noisy=True).fun_error)


def test_noise_that_was_not_declared_is_pointed_out_but_a_kink_is_not():
    assert "noisy" in sb.minimize(with_noise(0), [(0, 1)] * 2, budget=120, seed=0).message
    assert sb.minimize(lambda x: np.sqrt(bowl(x)), [(0, 1)] * 2, budget=120, seed=0).message == "The budget is spent."


def test_the_belief_is_that_by_which_noisy_runs_were_recorded():
    """The lineage does not follow it, so after a change the record's noisy cells must be made again."""
    rng = np.random.default_rng(0)
    x = rng.random((60, 2))
    belief = believed_best(Batch(x, np.array(list(map(with_noise(1), x))), np.empty((60, 0))), np.zeros(2, bool))
    assert (belief.row, belief.f, belief.error) == pytest.approx((32, 0.01774, 0.0204), rel=0.01)
