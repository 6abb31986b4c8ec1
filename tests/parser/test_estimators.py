import numpy as np
import pytest

from parser.learning.fitting.estimators import ESTIMATORS, cross_entropy, mira_errors
from parser.learning.fitting.examples import IGNORED
from parser.learning.fitting.layers import Attachments, Labels, Switches, with_bias

RNG = np.random.default_rng(0)
FEATURES = with_bias(RNG.normal(size=(2, 5, 3)))
HEADS = np.array([[IGNORED, 0, 0, 2, 1], [IGNORED, 0, IGNORED, 1, 3]])
LAYERS = {
    "labels": (Labels(FEATURES, HEADS), 4 * 4),
    "switches": (Switches(FEATURES, HEADS, 2), 4 * 2),
    "attachments": (Attachments(FEATURES, RNG.normal(size=(2, 5, 3)), HEADS, 3), 4 * 3 + 3),
}


@pytest.mark.parametrize("is_soft", [False, True])
@pytest.mark.parametrize("name", LAYERS)
def test_gradients_match_finite_differences(name, is_soft):
    layer, size = LAYERS[name]
    weights = np.random.default_rng(1).normal(size=size)
    target = np.exp(layer.logits(weights[::-1].copy()))
    target = target / target.sum(axis=1, keepdims=True) if is_soft else None
    loss, gradient = cross_entropy(weights, layer, target)
    slopes = [
        (cross_entropy(weights + step, layer, target)[0] - loss) / 1e-6
        for step in 1e-6 * np.eye(size)
    ]
    assert gradient == pytest.approx(slopes, abs=1e-4)


def two_regions(rng, centre, n=60):
    features = with_bias(rng.normal(centre, 0.3, (n, 1, 2)).astype(np.float32))
    return [Labels(batch, np.array([1])) for batch in features]


@pytest.mark.parametrize("name", ESTIMATORS)
def test_an_estimator_learns_the_data_and_keeps_what_it_rehearses(name):
    rng = np.random.default_rng(0)
    start = np.array([0, 0, 0, 0, 2, 0], np.float32)  # class 0 everywhere
    data, elsewhere = two_regions(rng, (2, 1)), two_regions(rng, (2, -0.7))

    def share_of_class_1(weights, batches):
        return np.mean([batch.logits(weights).argmax() for batch in batches])

    forgotten = share_of_class_1(ESTIMATORS[name](start, data, [], rng), elsewhere)
    weights = ESTIMATORS[name](start, data, elsewhere, rng)
    assert share_of_class_1(weights, data) > 0.9
    assert share_of_class_1(weights, elsewhere) < min(0.1, forgotten)


def test_a_mira_step_leaves_the_margin_and_shares_the_blame(monkeypatch):
    monkeypatch.setattr("parser.learning.fitting.estimators._LARGEST_MIRA_STEP", np.inf)
    layer, weights = Labels(np.array([[2.0]]), np.array([0])), np.array([0.0, 1.0, 1.0, -3.0])
    logits = layer.logits(weights - layer.gradient(mira_errors(layer, layer.logits(weights))))[0]
    assert (logits[0] - logits[1], logits[1] - logits[2], logits[3]) == pytest.approx((2, 0, -6))
