import pytest

torch = pytest.importorskip("torch")

from parser.learning.training import optimization  # noqa: E402
from parser.learning.training.muon import Float32Muon  # noqa: E402


def optimizer_of(weight, fast_bfloat16, monkeypatch):
    monkeypatch.setattr(optimization, "has_fast_bfloat16", lambda: fast_bfloat16)
    schedule = optimization.Schedule([], 0.0, 0.0, 1, muon_rate=0.1)
    bias = torch.zeros(1, requires_grad=True)
    return optimization._optimizers({"middle.weight": weight, "bias": bias}, schedule)[-1]


@pytest.mark.parametrize("shape", [(8, 24), (24, 8), (12, 12)])
def test_float32_takes_pytorchs_steps_and_keeps_its_state(shape, monkeypatch):
    start, *gradients = torch.randn(6, *shape, generator=torch.Generator().manual_seed(0))
    changes, states = [], []
    for fast_bfloat16, kind in ((True, torch.optim.Muon), (False, Float32Muon)):
        weight = start.clone().requires_grad_()
        optimizer = optimizer_of(weight, fast_bfloat16, monkeypatch)
        assert type(optimizer) is kind
        for gradient in gradients:
            weight.grad = gradient.clone()
            optimizer.step()
        changes.append(weight.detach() - start)
        states.append(optimizer.state[weight])
    assert (changes[0] - changes[1]).norm() < 0.03 * changes[0].norm()
    torch.testing.assert_close(*states)


def test_a_zero_gradient_only_decays_the_weight(monkeypatch):
    weight = torch.ones(2, 3, requires_grad=True)
    weight.grad = torch.zeros(2, 3)
    optimizer_of(weight, False, monkeypatch).step()
    torch.testing.assert_close(weight.detach(), torch.full((2, 3), 0.997))
